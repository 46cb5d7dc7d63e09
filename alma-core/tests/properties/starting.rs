//! Starting from an earlier model, and confirming the table at the end.

use alma_core::equivalence::{TestSettings, Tests};
use alma_core::learn::Learner;
use alma_core::m2ma::Minimization;
use alma_core::words::Letter;
use alma_core::{Error, Limits};
use proptest::prelude::*;

use crate::naive::{alphabet, plain, words};

proptest! {
    #![proptest_config(crate::cases(200))]

    #[test]
    fn after_any_other_suffixes_those_of_the_right_model_give_it(target in plain(2, 6), other in plain(2, 6)) {
        let limits = Limits::default();
        let mut learner = Learner::new(&alphabet(2), &limits);
        for start in [&other, &target] {
            let suffixes = Minimization::of(start.packed(), &limits).unwrap().co_state_space().0;
            learner.suggest(&mut |word: &[Letter]| target.accepts(word), &suffixes).unwrap();
        }
        let model = learner.hypothesis().to_m2ma();
        prop_assert_eq!(model.dimension(), target.minimal_dimension());
        prop_assert!(words(2, 11).iter().all(|word| model.accepts(word) == target.accepts(word)));
    }

    #[test]
    fn suggestions_stop_at_the_largest_dimension(target in plain(3, 7), most in 0..8usize) {
        let mut limits = Limits::default();
        let suffixes = Minimization::of(target.packed(), &limits).unwrap().co_state_space().0;
        limits.max_dimension = most;
        let mut learner = Learner::new(&alphabet(3), &limits);
        let mut oracle = |word: &[Letter]| target.accepts(word);
        let result = learner.suggest(&mut oracle, &suffixes);
        prop_assert_eq!(learner.hypothesis().dimension(), suffixes.len().min(most));
        prop_assert_eq!(matches!(result, Err(Error::Limit(_))), suffixes.len() > most);
        prop_assert!(learner.confirm_table(&mut oracle).is_ok());
    }
}

/// The slip is fitted here, as if a cache had kept it.
#[test]
fn a_slip_that_inflates_the_table_is_among_its_cells() {
    let truth = |word: &[Letter]| word.iter().filter(|letter| letter.0 == 1).count() % 3 == 1;
    for slip in words(2, 5) {
        let (limits, mut settings) = (Limits::default(), TestSettings::default());
        settings.tests = 1000;
        let mut learner = Learner::new(&alphabet(2), &limits);
        let mut slipping = |word: &[Letter]| truth(word) != (word == slip);
        learner.learn(&mut slipping, &mut Tests::new(settings, &limits), None).unwrap();
        assert!(learner.hypothesis().dimension() > 3 && learner.confirm_table(&mut slipping).is_ok());
        let error = learner.confirm_table(&mut { truth }).unwrap_err();
        assert!(matches!(error, Error::Oracle { word: Some(word), .. } if word == slip));
    }
}
