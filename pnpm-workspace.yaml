packages:
  - packages/*
  - benchmarks
  - tests
