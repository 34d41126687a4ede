//! What can be found, each with its code and what to do about it. The codes are promised to scripts.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Profile {
    El,
    Ql,
    Rl,
    Horn,
    Dl,
}

impl Profile {
    pub const ALL: [Self; 5] = [Self::El, Self::Ql, Self::Rl, Self::Horn, Self::Dl];

    pub fn name(self) -> &'static str {
        ["EL", "QL", "RL", "Horn", "DL"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Severity {
    /// It is not OWL 2 DL, and so in no profile of that.
    Error,
    /// It matters only to whoever needs that profile.
    Outside,
    Warning,
}

macro_rules! codes {
    ($($variant:ident: $severity:ident $code:literal $advice:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Code { $($variant),* }

        impl Code {
            /// The code, how grave it is, and what to do.
            pub fn describe(self) -> (&'static str, Severity, &'static str) {
                match self { $(Self::$variant => ($code, Severity::$severity, $advice)),* }
            }
        }
    };
}

codes! {
    Malformed: Error "malformed" "Mend its triples, or remove them."
    TopDataProperty: Error "top-data-property" "Use owl:topDataProperty only above another data property."
    UnknownDatatype: Error "unknown-datatype" "Use a datatype of OWL 2, or define this one."
    DatatypeDefinition: Error "datatype-definition" "Define each datatype of your own once, by others that do not depend on it."
    NonSimpleProperty: Error "non-simple-property" "Restrict a subproperty instead, one with no chain and no transitivity at or below it."
    IrregularChains: Error "irregular-chains" "Break the cycle: let one chain conclude a new property, or say it with a nominal schema."
    AnonymousIndividual: Error "anonymous-individual" "Give the individual an IRI."
    Punning: Error "illegal-punning" "Use two names."
    ReservedName: Error "reserved-name" "Use a name of your own."
    UnboundSelf: Error "unbound-me" "Put an `I` above the `me`, with at most two restrictions between them."
    SelfReference: Outside "self-reference" "`oxowl convert --plain` writes it in OWL 2."
    Rule: Outside "rule" "`oxowl rules` turns rules into axioms."
    NotEl: Outside "not-el" "Weaken or remove the axiom, or require a wider profile."
    NotQl: Outside "not-ql" "Weaken or remove the axiom, or require a wider profile."
    NotRl: Outside "not-rl" "Weaken or remove the axiom, or require a wider profile."
    NotHorn: Outside "not-horn" "Say it without a case split, or the Horn engine uses only a part of it."
    Undecidable: Warning "undecidable" "No reasoner can be complete for all such ontologies: make the chains regular."
    LoneVariable: Warning "lone-variable" "Check its spelling. If any individual will do, named or not, write owl:Thing."
    UnboundVariable: Warning "unbound-variable" "Use it on the left too, unless you mean every known individual."
    SomeAndOnly: Warning "some-and-only" "Write a witnessed universal: `someall`, or owl:someAllValuesFrom. That is in EL."
}

pub(crate) struct Finding {
    pub code: Code,
    /// A position in the document.
    pub entry: Option<usize>,
    pub message: String,
}

impl Code {
    pub fn at(self, entry: usize, message: impl Into<String>) -> Finding {
        Finding { code: self, entry: Some(entry), message: message.into() }
    }

    /// Whether an ontology with such a finding is outside the profile.
    pub fn excludes(self, profile: Profile) -> bool {
        match self {
            Self::NotEl => profile == Profile::El,
            Self::NotQl => profile == Profile::Ql,
            Self::NotRl => profile == Profile::Rl,
            Self::NotHorn => profile == Profile::Horn,
            // The Horn engine asks less of names and datatypes than OWL 2 DL does.
            Self::Malformed | Self::NonSimpleProperty | Self::IrregularChains | Self::UnboundSelf => true,
            _ => self.describe().1 != Severity::Warning && profile != Profile::Horn,
        }
    }
}
