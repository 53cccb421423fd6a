# Everything that alpaca needs, without root:
#   conda env create -f .ci/environment.yml && conda activate alpaca
# MPI is left out, since a cluster's own fits its network and its Slurm.
name: alpaca
channels:
  - conda-forge
dependencies:
  - c-compiler
  - meson>=0.63
  - ninja
  - pkg-config
  - lua=5.4
  - gsl
  - cjson
  - yaml
  - nettle
  # optional
  - libcurl
  - plplot
  - readline
  - zeromq
