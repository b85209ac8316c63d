//! The layouts that the benchmarks time, and that the tests of work counts solve.

pub mod workloads;
