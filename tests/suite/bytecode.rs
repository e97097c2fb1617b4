//! `.lbc` files: old ones stay readable, and damaged ones are refused.

use std::fs;

use leona::{ErrorKind, Language, Options, Program};

use crate::support::{Desk, LEONAVM, files_in, name_of};

fn kept_files() -> Vec<std::path::PathBuf> {
    files_in("tests/bytecode").into_iter().filter(|path| name_of(path).ends_with(".lbc")).collect()
}

/// These files were written by the release that brought their version. Never write them again: that they still run is the promise.
#[test]
fn every_version_stays_readable() {
    assert_eq!(kept_files().len(), 7);
    for path in kept_files() {
        let desk = Desk::with("a.lbc", fs::read(&path).unwrap());
        let printed = desk.feed(LEONAVM, "a.lbc --jsonl events --stats stats", "3\n").ok();
        assert_eq!(
            printed + &desk.text("events") + &desk.text("stats"),
            fs::read_to_string(path.with_extension("out")).unwrap()
        );
    }
}

#[test]
fn a_file_cut_anywhere_or_with_any_byte_changed_is_refused() {
    for bytes in kept_files().iter().map(|path| fs::read(path).unwrap()) {
        for index in 0..bytes.len() {
            let changed = (1..=255).map(|flip| [&bytes[..index], &[bytes[index] ^ flip], &bytes[index + 1..]].concat());
            for damaged in changed.chain([bytes[..index].to_vec()]) {
                assert_eq!(Program::load("a.lbc", &damaged).unwrap_err().kind(), ErrorKind::File);
            }
        }
        for damaged in [&bytes[..0], &bytes[..3], &bytes[1..], &bytes[..bytes.len() - 1]] {
            Desk::with("a.lbc", damaged).leonavm("a.lbc").says(5, "error[FileError]");
        }
    }
}

#[test]
fn with_its_checksum_mended_it_is_refused_or_runs_safely() {
    let mut options = Options::default();
    (options.max_steps, options.size) = (Some(300), (8, 8));
    let mut refused = 0;
    let mut ran = 0;
    for bytes in kept_files().iter().map(|path| fs::read(path).unwrap()) {
        for (index, flip) in
            (10..bytes.len()).flat_map(|index| [1, 2, 3, 4, 16, 64, 128, 255].map(|flip| (index, flip)))
        {
            let mut bytes = bytes.clone();
            bytes[index] ^= flip;
            let guarded_version = if bytes[4] >= 3 { &bytes[4..6] } else { &[] };
            let checksum = crc32fast::hash(&[guarded_version, &bytes[10..]].concat());
            bytes[6..10].copy_from_slice(&checksum.to_le_bytes());
            match Program::load("a.lbc", &bytes) {
                Ok(program) => ran += usize::from(program.render(&options).is_ok()),
                Err(error) => refused += usize::from(error.message().starts_with("the bytecode is invalid")),
            }
        }
    }
    assert!(refused > 1000 && ran > 1000, "{refused} refused, {ran} ran");
}

#[test]
fn a_newer_version_is_called_that() {
    let mut bytes = fs::read(&kept_files()[0]).unwrap();
    bytes[4] = 4;
    Desk::with("a.lbc", bytes).leonavm("a.lbc").says(5, "version 4, which is newer");
}

#[test]
fn the_same_source_gives_the_same_bytes() {
    for path in files_in("examples") {
        let language = path.extension().unwrap().to_str().unwrap().parse().unwrap();
        let compile = || Program::compile(language, "a", fs::read(&path).unwrap()).unwrap().save().unwrap();
        assert_eq!(compile(), compile());
    }
}

#[test]
fn bytecode_is_compact_and_nothing_is_unrolled() {
    let size = |language, source: &str| {
        let mut program = Program::compile(language, "a", source).unwrap();
        program.strip();
        program.save().unwrap().len()
    };
    let flat = "DOWN.\nFORW 100.\nLEFT 90.\nCOLOR #FF8800.\nBACK 250.\nRIGHT 7.\nUP.\n".repeat(1000);
    assert!(size(Language::Leona, &flat) * 10 < flat.len() * 4);
    assert!(size(Language::Hogo, "for [i 1 1000000000 1] [repeat 1000000000 [forward :i]]") < 150);
    let doubled = format!("let a = [Forward 1.] in {} a", "let a = a @ scale 2. a in ".repeat(50));
    assert!(size(Language::P505, &doubled) < 3 * doubled.len());
}
