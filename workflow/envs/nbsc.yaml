# What the scripts import, for sites that run Snakemake with --sdm conda. nbsc itself must be on PYTHONPATH there.
channels: [conda-forge]
dependencies:
  - python>=3.11
  - filelock
  - galois
  - jinja2
  - networkx
  - numba>=0.68
  - pandas
  - pyyaml
  - scipy
  - seaborn
  - tqdm
