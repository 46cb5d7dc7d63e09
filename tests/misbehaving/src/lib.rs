//! A plugin with the fault that `oracle.fault` names. Without one, it accepts words of a length
//! divisible by 3.

use alma_plugin_api::{
    Batch, Block, Cells, Description, Error, Model, Oracle, Result, Setup, Verdict, Word, export_oracle, log,
    serde,
};

const RARE: &str = "abbabaabbaababbabaababbaabbabaab";

#[derive(serde::Deserialize)]
#[serde(crate = "alma_plugin_api::serde")]
struct Options {
    fault: String,
    /// The length of accepted words is a multiple of it. It has the name of an option of `process`.
    workers: Option<usize>,
    /// They are only logged.
    #[serde(default)]
    numbers: Vec<f64>,
}

struct Misbehaving {
    fault: String,
    modulus: usize,
    calls: usize,
}

fn new(Options { fault, workers, numbers }: Options, _: &Setup) -> Result<Misbehaving> {
    assert!(fault != "panic-on-creation", "born broken");
    log::warn!("my fault is {fault}");
    numbers.iter().for_each(|number| log::warn!("a number is {number:?}"));
    Ok(Misbehaving { fault, modulus: workers.unwrap_or(3), calls: 0 })
}

fn divisible_by(modulus: usize) -> Model {
    Model::from_dfa(modulus, 2, |state, _| (state + 1) % modulus, |state| state == 0)
}

impl Oracle for Misbehaving {
    fn describe(&self) -> Description {
        let mut description = Description::default();
        if self.fault == "rare-with-example" {
            description.examples.push(RARE.bytes().map(|letter| u32::from(letter - b'a')).collect());
        }
        description
    }

    fn member(&mut self, word: Word) -> Result<bool> {
        self.calls += 1;
        let is_sore = word.text() == "ab";
        match self.fault.as_str() {
            "error" | "batch-panic" if is_sore => return Err("the sensor is unplugged".into()),
            "panic" if is_sore => panic!("out of cheese"),
            "panic-on-empty" => assert!(!word.is_empty()),
            #[allow(unsafe_code)]
            // SAFETY: none. This is the segmentation fault that the tests want.
            "segfault" if is_sore => unsafe { std::ptr::dangling_mut::<u8>().write_volatile(0) },
            "loop" if is_sore => loop {
                log::warn!("stuck");
                std::thread::park();
            },
            "print" => println!("1"),
            "fickle" => return Ok(self.calls % 5 < 2),
            "palindromes" => return Ok(word.letters().eq(word.letters().rev())),
            "only-lassos" => {
                return Ok(word.split_lasso().ok_or("malformed")?.1.letters().all(|letter| letter == "a"));
            }
            "rare" | "rare-with-example" => return Ok(word.text().starts_with(RARE)),
            "spaces" => return Ok(word.text().ends_with(" \n")),
            _ => {}
        }
        Ok(word.len().is_multiple_of(self.modulus))
    }

    fn members(&mut self, words: Batch) -> Result<Option<Vec<bool>>> {
        Ok(match self.fault.as_str() {
            "wrong-batch" => Some(words.iter().map(|word| word.len() % 3 == 1).collect()),
            "short-batch" => Some(Vec::new()),
            "batch-panic" => Some(words.iter().map(|word| self.member(word).unwrap()).collect()),
            _ => None,
        })
    }

    fn block(&mut self, block: Block) -> Result<Option<Cells>> {
        let length = |nodes: &[[u32; 2]], node: usize| {
            std::iter::successors(Some(node), |&node| (node > 0).then(|| nodes[node][0] as usize)).count() - 1
        };
        let cells = |modulus| {
            block.cells(|prefix, suffix| {
                (length(block.prefixes, prefix) + length(block.suffixes, suffix)) % modulus == 0
            })
        };
        Ok(match self.fault.as_str() {
            "none-with-blocks" => Some(cells(3)),
            "wrong-block" => Some(cells(2)),
            _ => None,
        })
    }

    fn model(&mut self) -> Result<Option<Model>> {
        Ok(match self.fault.as_str() {
            "none-with-model" => Some(divisible_by(3)),
            "wrong-model" => Some(divisible_by(2)),
            "malformed-model" => Some(Model { dimension: 70, ..divisible_by(3) }),
            "large-model" => return Err(Error::limit("my model is too large")),
            _ => None,
        })
    }

    fn counterexample(&mut self, hypothesis: &Model) -> Result<Option<Verdict>> {
        let wrong = (0..9)
            .map(|length| vec![0; length])
            .find(|word| hypothesis.accepts(word) != (word.len() % 3 == 0));
        Ok(match self.fault.as_str() {
            "none-with-search" => Some(wrong.map_or(Verdict::Equivalent, Verdict::Counterexample)),
            "false-counterexample" => Some(Verdict::Counterexample(vec![1])),
            "false-proof" => Some(Verdict::Equivalent),
            _ => None,
        })
    }
}

impl Drop for Misbehaving {
    fn drop(&mut self) {
        assert!(self.fault != "panic-on-drop", "will not go quietly");
    }
}

export_oracle!(new = new, name = "misbehaving");
