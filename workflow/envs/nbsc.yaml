# What the scripts import, for sites that run Snakemake with --sdm conda. The bounds are those of pyproject.toml.
# nbsc.post-deploy.sh adds nbsc itself.
channels: [conda-forge]
dependencies:
  - python>=3.11
  - beautifulsoup4>=4.13,<5
  - galois>=0.4.13,<0.5
  - h5py>=3.11,<4
  - jinja2>=3.1,<4
  - lazy-loader>=0.4,<1
  - matplotlib>=3.10,<4
  - networkx>=3.2,<4
  - numba>=0.68,<0.70
  - numpy>=2.4.5,<3
  - pandas>=2.3.3,<4
  - pillow>=10
  - pydantic>=2.11,<3
  - pylatexenc>=2.10,<3
  - python-igraph>=0.11.4,<2
  - pyyaml>=6.0.3,<7
  - scipy>=1.15,<2
  - seaborn>=0.13,<0.14
  - tqdm>=4.66,<5
