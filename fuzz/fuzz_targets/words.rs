//! Word lists, and the part of reading a config file that is ours.
#![no_main]

use alma_core::format::word_list;
use alma_core::words::Alphabet;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(text) = alma_fuzz::text(bytes) else { return };
    for letters in [["a", "é", "$"], ["ab", "a/", "ε"]] {
        let _ = word_list::read(&text, &Alphabet::new(letters).unwrap());
    }
    let _ = word_list::read(&text, &Alphabet::new(["!a&!b", "a&!b", "!a&b", "a&b"]).unwrap());
    // The first line as an alphabet reaches the names of groups of valuations.
    let (names, words) = text.content().split_once('\n').unwrap_or_default();
    if let Ok(alphabet) = Alphabet::new(names.split_whitespace())
        && let Ok(word) = alphabet.parse(words)
    {
        assert_eq!(alphabet.parse(&alphabet.spell(&word)).unwrap(), word);
    }
    if let Ok(plain) = text.without_comments() {
        assert_eq!(plain.len(), text.content().len());
    }
});
