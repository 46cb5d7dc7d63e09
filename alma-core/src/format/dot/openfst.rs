//! The labels of OpenFst's `fstdraw`: `in:out/weight`, where the output and the weight may be missing.

use super::drawing::Drawing;
use crate::Result;

/// The letter of each label, if the transducer is an acceptor: it has no weights, and copies its input.
pub fn items<'a>(drawing: &'a Drawing) -> Result<Vec<Vec<&'a str>>> {
    const REMEDY: &str = "`--from dot-letters` takes each label for one letter";
    let labels: Vec<_> =
        drawing.labels.iter().map(|label| label.lines.first().map_or("", String::as_str)).collect();
    let has_weight = |label: &&str| {
        label
            .rsplit_once('/')
            .is_some_and(|(letter, weight)| !letter.is_empty() && weight.parse::<f64>().is_ok())
    };
    if let Some(label) = labels.iter().position(has_weight) {
        let message = format!(
            "this automaton is weighted; remove the weights with `fstmap --map_type=rmweight`. {REMEDY}"
        );
        return Err(drawing.error(label, message));
    }
    let has_outputs = labels.iter().all(|label| label.len() > 2 && label.contains(':'));
    let mut items = Vec::new();
    for (place, &label) in labels.iter().enumerate() {
        let halves = label.split_at_checked(label.len() / 2);
        items.push(vec![match halves.filter(|&(input, rest)| rest.strip_prefix(':') == Some(input)) {
            _ if !has_outputs => label,
            Some((input, _)) => input,
            None => {
                return Err(drawing.error(
                    place,
                    format!("this is a transducer; keep one side with `fstproject`. {REMEDY}"),
                ));
            }
        }]);
    }
    Ok(items)
}
