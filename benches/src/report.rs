//! Tables, and the figures that go into `bench.json`.

use anyhow::{Context, Result};
use serde_json::{Map, Value};
use std::{fmt, fs, io::ErrorKind, path::Path};

#[derive(Default)]
pub struct Report {
    figures: Vec<Figure>,
}

struct Figure {
    key: String,
    value: Value,
    bar: Option<Bar>,
}

#[derive(Clone, Copy)]
enum Bar {
    AtMost(f64),
    AtLeast(f64),
}

impl fmt::Display for Bar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtMost(most) => write!(f, "≤ {most}"),
            Self::AtLeast(least) => write!(f, "≥ {least:.3}"),
        }
    }
}

impl Figure {
    /// A figure that is not a number misses its bar too.
    fn misses(&self) -> bool {
        let meets = |bar| {
            self.value.as_f64().is_some_and(|value| match bar {
                Bar::AtMost(most) => value <= most,
                Bar::AtLeast(least) => value >= least,
            })
        };
        !self.bar.is_none_or(meets)
    }
}

impl Report {
    /// Records a figure, and its bar: the most that it may be.
    pub fn add(&mut self, key: impl Into<String>, value: impl Into<Value>, bar: Option<f64>) {
        let (key, value, bar) = (key.into(), value.into(), bar.map(Bar::AtMost));
        self.figures.push(Figure { key, value, bar });
    }

    /// The same for a figure whose bar is the least that it may be.
    pub fn add_at_least(&mut self, key: impl Into<String>, value: f64, least: f64) {
        let (key, value, bar) = (key.into(), value.into(), Some(Bar::AtLeast(least)));
        self.figures.push(Figure { key, value, bar });
    }

    /// The keys of the figures that miss their bars.
    pub fn missed(&self) -> Vec<&str> {
        let missed = self.figures.iter().filter(|figure| figure.misses());
        missed.map(|figure| &*figure.key).collect()
    }

    pub fn print(&self) {
        let rows = self.figures.iter().map(|figure| {
            let shown = match figure.value.as_f64() {
                Some(number) if figure.value.is_f64() => format!("{number:.4}"),
                _ => figure.value.to_string(),
            };
            let (bar, verdict) = match figure.bar {
                Some(bar) if figure.misses() => (bar.to_string(), "MISSED"),
                Some(bar) => (bar.to_string(), "met"),
                None => (String::new(), ""),
            };
            vec![format!("`{}`", figure.key), shown, bar, verdict.into()]
        });
        let header = ["Key", "Measured", "Bar", "Verdict"];
        print_table("Figures", &header, rows.collect());
    }

    /// Writes these figures alone.
    pub fn write(&self, path: &Path) -> Result<()> {
        self.write_over(Map::new(), path)
    }

    /// Writes these figures, and keeps the others that the file has.
    pub fn update(&self, path: &Path) -> Result<()> {
        let earlier = match fs::read(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Map::new(),
            text => serde_json::from_slice(&text?)
                .with_context(|| format!("{} is damaged; delete it", path.display()))?,
        };
        self.write_over(earlier, path)
    }

    fn write_over(&self, mut object: Map<String, Value>, path: &Path) -> Result<()> {
        for Figure { key, value, .. } in &self.figures {
            object.insert(key.clone(), value.clone());
        }
        path.parent().map(fs::create_dir_all).transpose()?;
        fs::write(path, format!("{:#}\n", Value::Object(object)))
            .with_context(|| format!("cannot write {}", path.display()))?;
        println!("\nWrote {}", path.display());
        Ok(())
    }
}

/// Prints a Markdown table, with all columns but the first set to the right.
pub fn print_table(title: &str, header: &[&str], mut rows: Vec<Vec<String>>) {
    rows.insert(0, header.iter().map(|cell| cell.to_string()).collect());
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths: Vec<usize> = (0..header.len()).filter_map(width).collect();
    let rule = widths
        .iter()
        .enumerate()
        .map(|(column, &width)| "-".repeat(width - 1) + if column == 0 { "-" } else { ":" });
    rows.insert(1, rule.collect());
    println!("\n{title}\n");
    for row in rows {
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            match column {
                0 => print!("| {cell:<width$} "),
                _ => print!("| {cell:>width$} "),
            }
        }
        println!("|");
    }
}
