# What the scripts import, for sites that run Snakemake with --sdm conda. nbsc itself must be on PYTHONPATH there.
channels: [conda-forge]
dependencies:
  - python>=3.11
  - galois
  - h5py
  - jinja2
  - jsonschema
  - lazy-loader
  - networkx
  - numba>=0.68
  - pandas
  - python-igraph
  - pyyaml
  - scipy
  - seaborn
  - tqdm
