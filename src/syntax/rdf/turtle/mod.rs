//! Turtle and TriG.

mod lexical;
mod read;
mod write;

pub(super) use lexical::Lexer;
pub(crate) use lexical::is_directive;
pub(super) use read::read;
pub(crate) use write::write;
