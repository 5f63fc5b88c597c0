# conda env create -f environment.yml, from this folder. The versions are those in pyproject.toml.
name: trophiclab
channels: [conda-forge]
dependencies:
  - python>=3.11
  - pip
  - pip:
      - -e .[dev]
