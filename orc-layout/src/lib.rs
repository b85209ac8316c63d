//! The ORC layout solver.
