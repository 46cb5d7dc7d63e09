//! Words from standard input.

use std::io::{self, BufRead};

use alma_core::format::Text;

use crate::failure::{Failure, Result};

/// Standard input as lines, decoded like a file. Each comes as soon as it is complete.
pub struct InputLines {
    pending: std::vec::IntoIter<String>,
    input: io::BufReader<io::Stdin>,
    /// The number of the latest line.
    pub number: usize,
}

impl InputLines {
    const NAME: &str = "standard input";
    const LONGEST: u64 = 64 << 20;

    /// Starts at the next line of standard input.
    #[expect(clippy::new_without_default, reason = "it takes hold of standard input")]
    pub fn new() -> Self {
        Self {
            pending: Vec::new().into_iter(),
            input: io::BufReader::with_capacity(1 << 16, io::stdin()),
            number: 0,
        }
    }

    /// Whether the next line can be had without waiting for its writer.
    pub fn is_ready(&self) -> bool {
        self.pending.len() > 0 || self.input.buffer().contains(&b'\n')
    }

    /// `None` at the end of the input.
    pub fn next_line(&mut self) -> Result<Option<String>> {
        while self.pending.len() == 0 {
            let bytes =
                self.read_piece().map_err(|error| Failure::usage(format!("{}: {error}", Self::NAME)))?;
            if bytes.is_empty() {
                return Ok(None);
            }
            self.pending = Text::decode(Self::NAME, bytes)?
                .content()
                .lines()
                .map(String::from)
                .collect::<Vec<_>>()
                .into_iter();
        }
        self.number += 1;
        Ok(self.pending.next())
    }

    /// Up to the next line end; everything, if the encoding is a wide one.
    fn read_piece(&mut self) -> io::Result<Vec<u8>> {
        let is_wide = self.number == 0 && !Text::is_narrow(self.input.fill_buf()?);
        let (mut bytes, mut limited) = (Vec::new(), io::Read::take(&mut self.input, Self::LONGEST));
        if is_wide {
            io::Read::read_to_end(&mut limited, &mut bytes)?
        } else {
            limited.read_until(b'\n', &mut bytes)?
        };
        if limited.limit() == 0 { Err(io::Error::other("a line is too long")) } else { Ok(bytes) }
    }

    /// A failure that shows the latest line.
    pub fn error(&self, cause: impl std::fmt::Display, line: &str) -> Failure {
        let line: String = line.chars().take(100).collect();
        Failure::usage(format!("{}:{1}: {cause}\n{1:>5} | {line}", Self::NAME, self.number))
    }
}
