//! What follows from tiny ontologies. Each test lists all the consequences, so all else must not follow.

mod clashes;
mod equality;
mod global_restrictions;
mod hierarchies;
mod horn_sroiq;
mod nominal_schemas;
mod same_as_terms;
mod shapes;
mod witnessed_universals;
mod witnesses;
