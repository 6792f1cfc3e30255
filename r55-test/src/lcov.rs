//! The lcov file that all of a run's threads and processes add to.

use std::fs::{self, File};
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};

use r55_debug::LineCounts;

/// The first line, which tells our files from those that must not be overwritten.
const HEADER: &str = "TN:r55";

/// Adds to the counts in the file. It starts afresh if a source has changed since it was written.
pub(crate) fn add(path: &Path, counts: &LineCounts) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    let mut options = File::options();
    let mut file = options.read(true).write(true).create(true).open(path)?;
    file.lock()?;
    let mut text = String::new();
    file.read_to_string(&mut text)?;
    let foreign = "it holds something else; delete it, or name another file";
    let mut all = parse(&text).ok_or_else(|| io::Error::other(foreign))?;

    let written = file.metadata()?.modified()?;
    let is_unchanged = |source: &PathBuf| {
        let edited = fs::metadata(source).and_then(|it| it.modified());
        // A time in the future tells nothing, and would wipe the file at every write.
        edited.is_ok_and(|edited| edited <= written || edited.elapsed().is_err())
    };
    if !all.keys().all(is_unchanged) {
        all.clear();
    }
    for (source, lines) in counts {
        let sums = all.entry(source.clone()).or_default();
        for (&line, &count) in lines {
            let sum = sums.entry(line).or_default();
            *sum = sum.saturating_add(count);
        }
    }

    let text = format(&all);
    file.rewind()?;
    file.write_all(text.as_bytes())?;
    file.set_len(text.len() as u64)
}

fn parse(text: &str) -> Option<LineCounts> {
    let (mut counts, mut lines, mut source) = (LineCounts::new(), text.lines(), None);
    (lines.next().unwrap_or(HEADER) == HEADER).then_some(())?;
    for line in lines {
        if let Some(path) = line.strip_prefix("SF:") {
            source = Some(counts.entry(path.into()).or_default());
        } else if let Some(fields) = line.strip_prefix("DA:") {
            let (number, count) = fields.split_once(',')?;
            (source.as_mut()?).insert(number.parse().ok()?, count.parse().ok()?);
        }
    }
    Some(counts)
}

fn format(counts: &LineCounts) -> String {
    let mut text = format!("{HEADER}\n");
    for (source, lines) in counts {
        text += &format!("SF:{}\n", source.display());
        for (line, count) in lines {
            text += &format!("DA:{line},{count}\n");
        }
        let hit = lines.values().filter(|&&count| count > 0).count();
        text += &format!("LF:{}\nLH:{hit}\nend_of_record\n", lines.len());
    }
    text
}
