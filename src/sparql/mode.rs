/// How a query gets to the consequences.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// They are all drawn beforehand, and kept in the [`INFERRED_GRAPH`](crate::INFERRED_GRAPH).
    #[default]
    Materialized,
    /// Each query finds those that it needs, and reads no more than that takes. Nothing of ours is written, and the
    /// data is taken to be consistent.
    QueryTime,
    /// A query sees only what is asserted.
    None,
}

#[cfg(feature = "server")]
impl Mode {
    pub(crate) fn from_name(name: &str) -> Result<Self, crate::InputError> {
        match name {
            "materialized" => Ok(Self::Materialized),
            "query-time" => Ok(Self::QueryTime),
            "none" => Ok(Self::None),
            _ => Err(crate::InputError::new(
                "reasoning",
                None,
                format!("use materialized, query-time or none, not {name:?}"),
            )),
        }
    }

    /// What a first line such as `# reasoning: none` asks for.
    pub(crate) fn named_in(request: &str) -> Option<&str> {
        let comment = request.trim_start().lines().next()?.strip_prefix('#')?;
        Some(comment.trim_start().strip_prefix("reasoning:")?.trim())
    }
}
