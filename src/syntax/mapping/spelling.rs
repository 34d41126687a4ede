//! Finds terms in the standard namespaces that do not exist. Read as data, they would do nothing, silently.

use super::Mapping;
use crate::model::vocabulary::{OWL, RDF, RDFS, TERMS, XSD, is_built_in};
use crate::model::{Dataset, TermId};

/// The real terms that have no id of their own, by namespace.
const OTHER_TERMS: [(&str, &str); 4] = [
    (OWL, ""),
    (RDFS, "member Container ContainerMembershipProperty Proposition"),
    (
        RDF,
        "Alt Bag Seq Statement subject predicate object value li CompoundLiteral direction language dirLangString reifies",
    ),
    (
        XSD,
        "string normalizedString token language Name NCName NMTOKEN NMTOKENS ID IDREF IDREFS ENTITY ENTITIES QName NOTATION \
         boolean decimal integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger \
         unsignedLong unsignedInt unsignedShort unsignedByte float double hexBinary base64Binary anyURI dateTime \
         dateTimeStamp date time gYear gYearMonth gMonth gMonthDay gDay duration yearMonthDuration dayTimeDuration \
         anyType anySimpleType anyAtomicType enumeration whiteSpace explicitTimezone",
    ),
];

fn local_name(iri: &str) -> &str {
    iri.rsplit(['#', ':']).next().unwrap_or(iri)
}

impl Mapping {
    /// Says so if the term is in a standard namespace and does not exist.
    pub fn misspelling(id: TermId, dataset: &Dataset) -> Option<String> {
        let iri = dataset.terms.iri(id).filter(|_| !is_built_in(id))?;
        let (namespace, others, local) = OTHER_TERMS
            .into_iter()
            .find_map(|(namespace, others)| Some((namespace, others, iri.strip_prefix(namespace)?)))?;
        // `rdf:_1` and its like are real too.
        if local.is_empty() || local.starts_with('_') || others.split(' ').any(|other| other == local) {
            return None;
        }
        let distance =
            |real: &str| strsim::damerau_levenshtein(&local.to_lowercase(), &local_name(real).to_lowercase());
        let built_in = TERMS.iter().map(|text| text.trim_matches(['<', '>']).to_owned());
        let nearest = built_in
            .chain(others.split_whitespace().map(|other| [namespace, other].concat()))
            .min_by_key(|real| (distance(real), !real.starts_with(namespace)))?;
        let mut message = format!("there is no {}", dataset.short_name(id));
        // People put terms of their own into these namespaces too, and then nothing is near.
        if namespace == OWL || distance(&nearest) <= 2 {
            message += &format!("; the nearest real term is {}", dataset.prefixes.shorten(&format!("<{nearest}>")));
        }
        Some(message)
    }
}

pub(super) fn check(dataset: &Dataset) -> Vec<String> {
    let warn = |id: TermId| {
        let message = Mapping::misspelling(id, dataset)?;
        Some(format!("{}: {message}", dataset.source_of(|triple| triple.terms().contains(&id))?))
    };
    dataset.terms.iris_in("http://www.w3.org/").into_iter().filter_map(warn).take(100).collect()
}
