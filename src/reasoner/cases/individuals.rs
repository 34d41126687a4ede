//! The facts that every model has: those of one model, less those that another lacks.

use super::bounds::Bounds;
use super::{Data, Problem};
use crate::error::Error;
use crate::model::{TermId, Value};
use crate::reasoner::Session;
use crate::reasoner::facts::{node, term};
use crate::tableau::{Claim, Tableau};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::sync::OnceLock;

/// In a part with more individuals, a claim is first tried on this many of the facts around it.
const NEIGHBOURHOOD: usize = 64;
/// Fewer claims are not worth a copy of the tableau.
const MIN_SHARE: usize = 16;

/// The last clash of a search that found no model.
pub(super) struct Refuted {
    pub axiom: Option<u32>,
    pub individual: Option<TermId>,
}

/// What the engine has found.
pub(super) struct LowerBound<'a, 'b> {
    session: &'a Session<'b>,
    values: OnceLock<FxHashSet<Claim>>,
}

impl<'a, 'b> LowerBound<'a, 'b> {
    pub fn of(session: &'a Session<'b>) -> Self {
        Self { session, values: OnceLock::new() }
    }

    fn values(&self) -> FxHashSet<Claim> {
        let Session { engine, symbols, input, .. } = self.session;
        let mut values = FxHashSet::default();
        for (&property, tables) in &symbols.properties {
            let table = engine.table(tables.literals);
            let claim = |row: &[_]| {
                Some(Claim::Value(term(row[0])?, property, Value::of(input.dataset.terms.literal(term(row[1])?)?)))
            };
            values.extend(table.rows(0..table.len()).filter_map(claim));
        }
        values
    }

    fn has(&self, claim: &Claim) -> bool {
        let Session { engine, symbols, .. } = self.session;
        let find = |name: TermId| engine.equality().find(node(name));
        let subject = find(claim.subject());
        match *claim {
            // A name that is not the input's has no place in the output.
            _ if claim.object().is_some_and(|it| it.index() >= self.session.input.dataset.terms.len()) => true,
            Claim::Type(_, class) => symbols.classes.get(&class).is_none_or(|&it| engine.has_type(subject, it)),
            Claim::Edge(_, name, object) => symbols
                .properties
                .get(&name)
                .is_none_or(|it| engine.table(it.individuals).contains(&[subject, find(object)])),
            Claim::Value(own, name, ref value) => self.values.get_or_init(|| self.values()).contains(&Claim::Value(
                term(subject).unwrap_or(own),
                name,
                value.clone(),
            )),
            Claim::Same(_, other) => subject == find(other),
            Claim::Different(..) => false,
        }
    }

    fn types(&self, individual: TermId) -> impl Iterator<Item = Claim> {
        let Session { engine, symbols, .. } = self.session;
        let concepts = engine.types(engine.equality().find(node(individual)));
        concepts.iter().filter_map(move |it| Some(Claim::Type(individual, symbols.class_names[it.index()]?)))
    }
}

/// The facts that follow and that `lower` lacks. With no `lower` there are none: only a model is looked for.
pub(super) fn entailed(
    problem: &Problem,
    data: &Data,
    bounds: &Bounds,
    lower: Option<&LowerBound<'_, '_>>,
) -> Result<Result<Vec<Claim>, Refuted>, Error> {
    let is_open = |&part: &usize| bounds.gaps[part].as_ref().is_none_or(|gap| !gap.is_empty());
    let search = |part: usize| {
        let mut tableau = data.tableau(problem, &[part], &[]);
        tableau.propagate().map_err(|stop| problem.error(stop))?;
        let base = tableau.mark();
        if !problem.has_model(&mut tableau)? {
            return Ok(Err(Refuted { axiom: tableau.last_clash.0, individual: tableau.last_clash.1 }));
        }
        let Some(lower) = lower else { return Ok(Ok(Vec::new())) };
        let (individuals, mut certain, mut open) = (&data.parts[part].individuals, Vec::new(), Vec::new());
        for (claim, is_certain) in individuals.iter().flat_map(|&individual| tableau.findings(individual)) {
            if bounds.gaps[part].as_ref().is_none_or(|gap| gap.has(&claim)) && !lower.has(&claim) {
                if is_certain { &mut certain } else { &mut open }.push(claim);
            }
        }
        tableau.restore(base);
        thin_out(problem, &mut tableau, &mut open)?;
        if individuals.len() > NEIGHBOURHOOD {
            let is_local: Vec<bool> =
                open.par_iter().map(|claim| follows_locally(problem, data, lower, claim)).collect::<Result<_, _>>()?;
            let mut is_local = is_local.into_iter();
            certain.extend(open.extract_if(.., |_| is_local.next() == Some(true)));
        }
        certain.iter().for_each(|claim| tableau.assume(claim));
        let share = open.len().div_ceil(rayon::current_num_threads()).max(MIN_SHARE);
        let shown: Vec<Vec<Claim>> = open
            .par_chunks(share)
            .map(|open| prove(problem, tableau.clone(), open.to_vec()))
            .collect::<Result<_, _>>()?;
        Ok(Ok([certain, shown.concat()].concat()))
    };
    let found: Vec<Result<Vec<Claim>, Refuted>> =
        (0..data.parts.len()).into_par_iter().filter(is_open).map(search).collect::<Result<_, Error>>()?;
    Ok(found.into_iter().collect::<Result<Vec<_>, _>>().map(|claims| claims.concat()))
}

/// Looks for models that avoid the claims, for as long as that gets rid of some.
fn thin_out(problem: &Problem, tableau: &mut Tableau<'_>, open: &mut Vec<Claim>) -> Result<(), Error> {
    let mut before = usize::MAX;
    while !open.is_empty() && open.len() < std::mem::replace(&mut before, open.len()) {
        let base = tableau.mark();
        tableau.doubt(&*open);
        problem.solve(tableau)?;
        open.retain(|claim| tableau.shows(claim));
        tableau.restore(base);
    }
    Ok(())
}

fn follows_locally(problem: &Problem, data: &Data, lower: &LowerBound<'_, '_>, claim: &Claim) -> Result<bool, Error> {
    let (mut tableau, individuals) = data.neighbourhood(problem, claim.subject(), NEIGHBOURHOOD);
    individuals.into_iter().flat_map(|individual| lower.types(individual)).for_each(|known| tableau.assume(&known));
    tableau.deny(claim);
    Ok(!problem.has_model(&mut tableau)?)
}

/// The claims that no model is without.
fn prove(problem: &Problem, mut tableau: Tableau<'_>, mut open: Vec<Claim>) -> Result<Vec<Claim>, Error> {
    let mut shown = Vec::new();
    while let Some(claim) = open.pop() {
        tableau.propagate().map_err(|stop| problem.error(stop))?;
        let base = tableau.mark();
        tableau.doubt(&open);
        tableau.deny(&claim);
        let has_model = problem.has_model(&mut tableau)?;
        open.retain(|other| !has_model || tableau.shows(other));
        tableau.restore(base);
        if !has_model {
            tableau.assume(&claim);
            shown.push(claim);
        }
    }
    Ok(shown)
}
