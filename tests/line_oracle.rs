//! An oracle for the line protocol that can misbehave: `line-oracle BEHAVIOUR`.
//!
//! Its language is the lowest bit of a word's CRC-32. It notes its process number in `pids`, and the
//! words that it answered in `answered`, in its working folder.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

fn crc32(bytes: impl Iterator<Item = u8>) -> u32 {
    let shift = |crc: u32, _| crc >> 1 ^ if crc & 1 == 1 { 0xEDB8_8320 } else { 0 };
    !bytes.fold(!0, |crc, byte| (0..8).fold(crc ^ u32::from(byte), shift))
}

fn main() -> io::Result<()> {
    let behaviour = std::env::args().nth(1).unwrap_or_default();
    let append = |name| File::options().create(true).append(true).open(name);
    append("pids")?.write_all(format!("{}\n", std::process::id()).as_bytes())?;
    let mut answered = append("answered")?;
    for (count, line) in io::stdin().lines().enumerate() {
        let line = line?;
        let mut answer = crc32(line.bytes().filter(|&byte| byte != b' ')) & 1;
        let is_sore = line == "a b";
        match behaviour.as_str() {
            "exit" if is_sore => return Err(io::Error::other("cannot go on")),
            "abort" if is_sore => std::process::abort(),
            "exit-once" if is_sore && File::create_new("exited").is_ok() => return Ok(()),
            "hang" if is_sore => {
                eprintln!("thinking hard");
                std::thread::sleep(Duration::from_secs(600));
            }
            "hang-later" if count == 1500 && !Path::new("resume").exists() => {
                File::create("hanging")?;
                std::thread::sleep(Duration::from_secs(600));
            }
            "slow" if count == 100 => {
                File::create("hanging")?;
                while !Path::new("resume").exists() {
                    std::thread::sleep(Duration::from_millis(10));
                }
            }
            "slip" if is_sore && std::fs::remove_file("will-slip").is_ok() => answer ^= 1,
            "garbage" if is_sore => println!("maybe"),
            "twice" => println!("{answer}"),
            "fickle" => answer = count as u32 / 3 % 2,
            "noisy" => eprintln!("{}", "x".repeat(200)),
            _ => {}
        }
        println!("{answer}");
        answered.write_all(format!("{line}\n").as_bytes())?;
    }
    Ok(())
}
