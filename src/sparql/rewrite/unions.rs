//! Writes clauses as a union, with those that differ only in a term or a path folded into one branch.

use super::Rewriter;
use super::layout::{Lines, distinct, union, values};
use super::triples::{Place, variables_among};
use crate::error::Error;
use crate::model::vocabulary::TYPE;
use crate::model::{Interner, TermId};
use crate::reasoner::{Arg, Args, Atom, Clause, Path, Relation, variables as numbered};
use indexmap::IndexMap;

const TOO_LARGE: &str = "it would have more patterns than a store can be expected to plan";
const BLANK: &str = "an axiom speaks of a blank node, which a query cannot name";
const MAX_PATTERNS: usize = 5000;

/// Stands for any term in the shape of a clause.
const ANY_TERM: Arg = Arg::Term(TYPE);

/// The clause for these places, with one argument in its head for each of the variables among them.
fn specialize(clause: &Clause, places: &[Place], variables: &Interner<String>) -> Option<Clause> {
    let wanted = |place: &Place| match place {
        Place::Term(term) => Some(Arg::Term(*term)),
        Place::Variable(name) => Some(Arg::Var(variables.get_index_of(name)? as u32)),
    };
    let goal = Atom::new(Relation::Known, places.iter().filter_map(wanted));
    Clause::new(numbered(variables.len()), [goal]).unfold(0, clause)
}

/// Clauses of one path each become one clause, if the paths have the same ends.
fn fold_paths(clauses: Vec<Clause>) -> Vec<Clause> {
    let (mut paths, mut others) = (IndexMap::<_, Vec<Path>>::new(), Vec::new());
    for clause in clauses {
        match &clause.body[..] {
            [Atom { relation: Relation::Path(path), args }] if *path != Path::Forward(TYPE) => {
                let (ends, path) = if args[0] <= args[1] {
                    ([args[0], args[1]], path.clone())
                } else {
                    ([args[1], args[0]], path.inverse())
                };
                paths.entry((clause.head, ends)).or_default().push(path)
            }
            _ => others.push(clause),
        }
    }
    let fold = |((head, [from, to]), paths): ((Args, [Arg; 2]), Vec<Path>)| {
        Clause::new(head, [Atom::path(Path::either(paths), from, to)])
    };
    others.into_iter().chain(paths.into_iter().map(fold)).collect()
}

impl Rewriter<'_> {
    pub(super) fn spell_term(&mut self, term: TermId) -> Result<String, Error> {
        if self.unfolding.dataset().terms.is_blank(term) {
            return Err(self.unfolding.refuse(BLANK, &Default::default()));
        }
        Ok(self.names.term(self.unfolding.dataset().terms.text(term)))
    }

    pub(super) fn spell(&mut self, place: &Place) -> Result<String, Error> {
        match place {
            Place::Variable(name) => Ok(name.clone()),
            Place::Term(term) => self.spell_term(*term),
        }
    }

    /// `is_operand` asks for brackets around anything but a name.
    pub(super) fn spell_path(&mut self, path: &Path, is_operand: bool) -> Result<String, Error> {
        let mut join = |parts: &[Path], separator| {
            let part = |part: &Path| self.spell_path(part, matches!(part, Path::Either(_)));
            parts.iter().map(part).collect::<Result<Vec<_>, _>>().map(|parts| parts.join(separator))
        };
        let text = match path {
            Path::Forward(property) => return Ok(self.names.predicate(self.unfolding.dataset().terms.text(*property))),
            Path::Backward(property) => format!("^{}", self.spell_path(&Path::Forward(*property), true)?),
            Path::Sequence(parts) => join(parts, "/")?,
            Path::Either(parts) => join(parts, "|")?,
            Path::OneOrMore(inner) => self.spell_path(inner, true)? + "+",
            Path::ZeroOrMore(inner) => self.spell_path(inner, true)? + "*",
        };
        Ok(if is_operand { format!("({text})") } else { text })
    }

    /// One element of a group, which matches once wherever a clause does, or the `asserted` pattern.
    pub(super) fn alternatives(
        &mut self,
        clauses: &[Clause],
        places: &[Place],
        asserted: Option<Lines>,
    ) -> Result<Lines, Error> {
        let variables = variables_among(places);
        let needs_resource = clauses.iter().any(|clause| self.may_give_literal_subject(clause));
        let special: Vec<Clause> = clauses.iter().filter_map(|clause| specialize(clause, places, &variables)).collect();
        if variables.is_empty() && special.iter().any(|clause| clause.body.is_empty()) {
            return Ok(Lines::new());
        }
        let is_one_triple = matches!(&special[..], [Clause { head, body, .. }]
            if matches!(&body[..], [Atom { relation: Relation::Path(Path::Forward(_) | Path::OneOrMore(_)), args }]
                if args.iter().all(|arg| matches!(arg, Arg::Term(_)) || head.contains(arg)))
            && head.iter().copied().eq(numbered(head.len())));
        let is_simple = if asserted.is_some() { special.is_empty() } else { is_one_triple };

        let mut shapes: IndexMap<_, Vec<Clause>> = IndexMap::new();
        for clause in fold_paths(special) {
            let mut shape = clause.clone();
            // Only a triple pattern is sure to run quickly with `VALUES`, and to mean the same.
            let atoms = shape.body.iter_mut().filter(|atom| matches!(atom.relation, Relation::Path(Path::Forward(_))));
            let args = atoms.flat_map(|atom| &mut atom.args).chain(&mut shape.head);
            args.filter(|arg| matches!(arg, Arg::Term(_))).for_each(|arg| *arg = ANY_TERM);
            shapes.entry((shape.head, shape.body)).or_default().push(clause);
        }
        let variables = Vec::from_iter(variables);
        let mut branches = Vec::from_iter(asserted);
        for clauses in shapes.into_values() {
            branches.push(self.branch(&clauses, &variables)?);
        }
        let mut group = union(branches);
        match places.first() {
            Some(Place::Variable(subject)) if needs_resource => group.push(format!("FILTER(!isLiteral({subject}))")),
            _ if is_simple => return Ok(group),
            _ => {}
        }
        Ok(distinct(&variables, group))
    }

    /// Nothing follows about a literal, but a property that is not declared may well have some.
    fn may_give_literal_subject(&self, clause: &Clause) -> bool {
        let kinds = &self.unfolding.mapping().ontology.kinds;
        let Some(subject @ Arg::Var(_)) = clause.head.first() else { return false };
        let is_doubtful = |edge: &Path| matches!(*edge, Path::Backward(property) if property != TYPE && !kinds.object_properties.contains(property));
        clause.body.iter().any(|atom| match &atom.relation {
            Relation::Path(path) => [path.clone(), path.inverse()]
                .iter()
                .zip(&atom.args)
                .any(|(path, arg)| arg == subject && path.edges().into_iter().any(is_doubtful)),
            _ => false,
        })
    }

    /// The clauses have one shape.
    fn branch(&mut self, clauses: &[Clause], variables: &[String]) -> Result<Lines, Error> {
        let clause = &clauses[0];
        self.size += clause.body.len();
        if self.size > MAX_PATTERNS {
            return Err(self.unfolding.refuse(TOO_LARGE, &clause.origins));
        }
        let rows: Vec<Vec<Arg>> = clauses.iter().map(|clause| clause.args().collect()).collect();
        // What each argument is called, the columns that `VALUES` has to fill, and the variables that copy another.
        let (mut places, mut columns, mut copies) = (Vec::<Place>::new(), Vec::new(), Lines::new());
        for (at, &arg) in rows[0].iter().enumerate() {
            let earlier = (0..at).find(|&other| rows.iter().all(|row| row[other] == row[at]));
            let place = match (variables.get(at), arg, earlier) {
                (Some(name), Arg::Var(_), Some(other)) => {
                    copies.push(format!("BIND({} AS {name})", variables[other]));
                    Place::Variable(name.clone())
                }
                (None, Arg::Term(term), _) if rows.iter().all(|row| row[at] == arg) => Place::Term(term),
                (None, _, Some(other)) => places[other].clone(),
                (name, ..) => {
                    let name = name.cloned().unwrap_or_else(|| self.names.fresh());
                    columns.extend(matches!(arg, Arg::Term(_)).then(|| (at, name.clone())));
                    Place::Variable(name)
                }
            };
            places.push(place);
        }
        let mut lines = Lines::new();
        if !columns.is_empty() {
            let terms = |row: &Vec<Arg>| {
                Vec::from_iter(
                    columns.iter().filter_map(|it| if let Arg::Term(term) = row[it.0] { Some(term) } else { None }),
                )
            };
            let rows: Interner<Vec<TermId>> = rows.iter().map(terms).collect();
            let spelt = rows.into_iter().map(|row| row.into_iter().map(|term| self.spell_term(term)).collect());
            let spelt: Vec<Vec<String>> = spelt.collect::<Result<_, Error>>()?;
            lines = values(&Vec::from_iter(columns.into_iter().map(|column| column.1)), spelt);
        }
        let mut rest = &places[variables.len()..];
        let mut filters = Lines::new();
        for atom in &clause.body {
            let own;
            (own, rest) = rest.split_at(atom.args.len());
            let target = if matches!(atom.relation, Relation::Test(_)) { &mut filters } else { &mut lines };
            target.extend(self.atom(atom, own, clause)?);
        }
        Ok([lines, copies, filters].concat())
    }

    fn atom(&mut self, atom: &Atom, places: &[Place], clause: &Clause) -> Result<Lines, Error> {
        match atom.relation {
            Relation::Path(ref path) => {
                let [from, to] = [self.spell(&places[0])?, self.spell(&places[1])?];
                Ok(vec![format!("{from} {} {to} .", self.spell_path(path, false)?)])
            }
            Relation::Defined(name) => {
                let clauses = self.unfolding.alternatives(name);
                self.alternatives(&clauses, places, None)
            }
            Relation::Known => self.any_individual(&places[0]),
            Relation::Test(test) => self.test(test, places, &clause.origins),
            Relation::Obstacle(obstacle) => Err(self.unfolding.refuse_for(obstacle)),
        }
    }
}
