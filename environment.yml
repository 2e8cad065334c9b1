# Everything that builds and tests tilepdb, from conda-forge. It needs no root:
#   micromamba create -f environment.yml && micromamba activate tilepdb
#   cmake --preset conda && cmake --build --preset conda && ctest --preset conda
name: tilepdb
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx=15
  - binutils
  - cmake>=4
  - ninja
  - pkgconf
  - cli11>=2.7
  - cpp-httplib>=0.43
  - fmt>=12
  - libboost-devel
  - libhwy>=1.4
  - nlohmann_json
  - utfcpp
  - xxhash
  - zstd
  # For --mpi. On a cluster, leave it out and load the site's own MPI.
  - openmpi
  # For the tests.
  - gmock
  - gtest
