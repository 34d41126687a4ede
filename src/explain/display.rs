//! An explanation as text.

use super::{Explanation, NearMiss, Proof, Reason};
use crate::reasoner::Answer;
use std::fmt;

/// What lies deeper gets a tree of its own, so that lines keep room for their text.
const MAX_DEPTH: usize = 14;
/// Reasons are wrapped to fit this many columns, or as many as they can.
const WIDTH: usize = 110;

fn write_wrapped(f: &mut fmt::Formatter<'_>, indent: &str, text: &str) -> fmt::Result {
    let (room, mut line) = (WIDTH.saturating_sub(indent.chars().count()).max(WIDTH / 2), String::new());
    for (position, word) in text.split(' ').enumerate() {
        if position > 0 && line.chars().count() + 1 + word.chars().count() > room {
            writeln!(f, "{indent}{line}")?;
            line = "  ".to_owned();
        }
        line.extend((position > 0).then_some(" ").into_iter().chain([word]));
    }
    writeln!(f, "{indent}{line}")
}

impl fmt::Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut is_shown = vec![false; self.steps.len()];
        let mut roots = std::collections::VecDeque::from_iter(self.steps.len().checked_sub(1));
        while let Some(root) = roots.pop_front() {
            // Each step with what starts its first line, and its further ones.
            let mut open = vec![(root, String::new(), String::new(), 0)];
            while let Some((position, first, rest, depth)) = open.pop() {
                let (step, text) = (&self.steps[position], &self.steps[position].conclusion.text);
                if matches!(step.reason, Reason::Asserted | Reason::Supposed) {
                    writeln!(f, "{first}{text}  ({})", step.because())?;
                } else if depth > 0 && is_shown[position] {
                    writeln!(f, "{first}{text}  (shown elsewhere)")?;
                } else if depth == MAX_DEPTH && !step.premises.is_empty() {
                    writeln!(f, "{first}{text}  (shown below)")?;
                    roots.push_back(position);
                } else {
                    writeln!(f, "{first}{text}")?;
                    let stem = if step.premises.is_empty() { "   " } else { "│  " };
                    write_wrapped(f, &format!("{rest}{stem}"), &step.because())?;
                    for (from_last, &premise) in step.premises.iter().rev().enumerate() {
                        let (branch, stem) = if from_last == 0 { ("└─ ", "   ") } else { ("├─ ", "│  ") };
                        open.push((premise, format!("{rest}{branch}"), format!("{rest}{stem}"), depth + 1));
                    }
                }
                is_shown[position] = true;
            }
            f.write_str(if roots.is_empty() { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl fmt::Display for NearMiss {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_wrapped(f, "", &format!("{} would follow by {}", self.goal, self.axiom.text))?;
        self.holds.iter().try_for_each(|condition| write_wrapped(f, "  ", &format!("holds: {condition}")))?;
        self.fails.iter().try_for_each(|condition| write_wrapped(f, "  ", &format!("fails: {condition}")))?;
        self.advice.iter().flat_map(|advice| advice.lines()).try_for_each(|line| write_wrapped(f, "  ", line))
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let question = self.question_text();
        match (self.answer, self.question.is_empty()) {
            (Answer::Yes, true) => writeln!(f, "{question}.")?,
            (Answer::No, true) => return writeln!(f, "The sources are consistent."),
            (Answer::Undecided, true) => return writeln!(f, "No contradiction was found, but there may be one."),
            (Answer::Yes, _) => writeln!(f, "It follows: {question}")?,
            (Answer::No, _) => writeln!(f, "It does not follow: {question}")?,
            (Answer::Undecided, _) => writeln!(f, "It could be neither shown nor ruled out: {question}")?,
        }
        for proof in &self.proofs {
            let supposed = proof.steps.iter().filter(|step| step.reason == Reason::Supposed);
            let supposed = Vec::from_iter(supposed.map(|step| step.conclusion.text.as_str()));
            writeln!(f)?;
            if !supposed.is_empty() {
                write_wrapped(f, "", &format!("Suppose {}. Then:", supposed.join(", and ")))?;
            }
            write!(f, "{proof}")?;
        }
        for (number, members) in (1..).zip(&self.justifications) {
            match self.justifications.len() {
                _ if members.is_empty() => writeln!(f, "\nIt holds in every ontology.")?,
                1 => writeln!(f, "\nThese entail it, and none can be left out:")?,
                count => writeln!(f, "\nJustification {number} of {count}:")?,
            }
            members.iter().try_for_each(|member| write_wrapped(f, "  ", &member.text))?;
        }
        if self.answer != Answer::Yes && self.near_misses.is_empty() {
            writeln!(f, "\nNo axiom or rule comes close.")?;
        }
        self.near_misses.iter().try_for_each(|miss| write!(f, "\n{miss}"))
    }
}
