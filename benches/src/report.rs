//! Tables, and the figures that go into `bench.json`.

use anyhow::{Context, Result};
use serde_json::{Map, Value};
use std::{fs, path::Path};

#[derive(Default)]
pub struct Report {
    figures: Vec<Figure>,
}

struct Figure {
    key: &'static str,
    value: Value,
    goal: Option<f64>,
}

impl Report {
    /// Records a figure, and the most that it is meant to be.
    pub fn add(&mut self, key: &'static str, value: impl Into<Value>, goal: Option<f64>) {
        self.figures.push(Figure {
            key,
            value: value.into(),
            goal,
        });
    }

    pub fn print(&self) {
        let rows = self.figures.iter().map(|Figure { key, value, goal }| {
            let number = value.as_f64().unwrap_or(f64::NAN);
            let shown = if value.is_f64() {
                format!("{number:.4}")
            } else {
                value.to_string()
            };
            let (goal, verdict) = match goal {
                Some(goal) => (
                    goal.to_string(),
                    if number <= *goal { "met" } else { "MISSED" },
                ),
                None => (String::new(), ""),
            };
            vec![key.to_string(), shown, goal, verdict.into()]
        });
        print_table(
            "Figures",
            &["Key", "Measured", "At most", "Goal"],
            rows.collect(),
        );
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        let object: Map<_, _> = self
            .figures
            .iter()
            .map(|figure| (figure.key.into(), figure.value.clone()))
            .collect();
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
