//! Regular expressions over properties.

use crate::model::TermId;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Path {
    Forward(TermId),
    Backward(TermId),
    Sequence(Vec<Path>),
    /// Sorted. With no alternatives it connects nothing.
    Either(Vec<Path>),
    OneOrMore(Box<Path>),
    ZeroOrMore(Box<Path>),
}

impl Path {
    fn unless_single(mut parts: Vec<Self>, join: fn(Vec<Self>) -> Self) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { join(parts) }
    }

    pub fn either(alternatives: impl IntoIterator<Item = Self>) -> Self {
        let mut kept: Vec<Self> = Vec::new();
        for path in alternatives.into_iter().flat_map(Self::alternatives) {
            if !kept.iter().any(|other| other.includes(&path)) {
                kept.retain(|other| !path.includes(other));
                kept.push(path);
            }
        }
        kept.sort_unstable();
        Self::unless_single(kept, Self::Either)
    }

    fn alternatives(self) -> Vec<Self> {
        if let Self::Either(parts) = self { parts } else { vec![self] }
    }

    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Either(parts) if parts.is_empty())
    }

    pub fn sequence(steps: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<Self> = Vec::new();
        for step in steps.into_iter().flat_map(|step| if let Self::Sequence(parts) = step { parts } else { vec![step] })
        {
            match (parts.last_mut(), step) {
                (_, step) if step.is_empty() => return step,
                (Some(last), Self::ZeroOrMore(inner)) if *last == *inner => *last = Self::OneOrMore(inner),
                (Some(last), step) if matches!(&*last, Self::ZeroOrMore(inner) if **inner == step) => {
                    *last = step.repeated()
                }
                (_, step) => parts.push(step),
            }
        }
        Self::unless_single(parts, Self::Sequence)
    }

    /// Once or more often.
    pub fn repeated(self) -> Self {
        let once = |path| if let Self::OneOrMore(inner) = path { *inner } else { path };
        let inner = Self::either(self.alternatives().into_iter().map(once));
        if inner.is_empty() { inner } else { Self::OneOrMore(Box::new(inner)) }
    }

    /// Any number of times. `None` stands for staying in place.
    pub fn optionally_repeated(self) -> Option<Self> {
        if let Self::OneOrMore(inner) = self.repeated() { Some(Self::ZeroOrMore(inner)) } else { None }
    }

    pub fn inverse(&self) -> Self {
        match self {
            Self::Forward(property) => Self::Backward(*property),
            Self::Backward(property) => Self::Forward(*property),
            Self::Sequence(parts) => Self::Sequence(parts.iter().rev().map(Self::inverse).collect()),
            Self::Either(parts) => {
                let mut parts: Vec<Self> = parts.iter().map(Self::inverse).collect();
                parts.sort_unstable();
                Self::Either(parts)
            }
            Self::OneOrMore(inner) => Self::OneOrMore(Box::new(inner.inverse())),
            Self::ZeroOrMore(inner) => Self::ZeroOrMore(Box::new(inner.inverse())),
        }
    }

    /// Whether it connects all that `other` does. It may miss that it does.
    pub fn includes(&self, other: &Self) -> bool {
        match (self, other) {
            _ if self == other => true,
            (_, Self::Either(parts)) => parts.iter().all(|part| self.includes(part)),
            (Self::Either(parts), _) => parts.iter().any(|part| part.includes(other)),
            (Self::OneOrMore(inner) | Self::ZeroOrMore(inner), _) if inner.includes(other) => true,
            (Self::OneOrMore(_) | Self::ZeroOrMore(_), Self::Sequence(parts)) => {
                parts.iter().all(|part| self.includes(part))
            }
            (Self::OneOrMore(_) | Self::ZeroOrMore(_), Self::OneOrMore(inner))
            | (Self::ZeroOrMore(_), Self::ZeroOrMore(inner)) => self.includes(inner),
            (Self::Sequence(parts), _) => match &parts[..] {
                [Self::ZeroOrMore(_), rest @ ..] | [rest @ .., Self::ZeroOrMore(_)] => {
                    Self::unless_single(rest.to_vec(), Self::Sequence).includes(other)
                }
                _ => matches!(other, Self::Sequence(others)
                    if parts.len() == others.len() && parts.iter().zip(others).all(|(a, b)| a.includes(b))),
            },
            _ => false,
        }
    }

    /// Its `Forward` and `Backward` parts.
    pub fn edges(&self) -> Vec<&Self> {
        match self {
            Self::Forward(_) | Self::Backward(_) => vec![self],
            Self::Sequence(parts) | Self::Either(parts) => parts.iter().flat_map(Self::edges).collect(),
            Self::OneOrMore(inner) | Self::ZeroOrMore(inner) => inner.edges(),
        }
    }
}
