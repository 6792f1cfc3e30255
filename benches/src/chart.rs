//! Draws engines' times as a group of bars for each workload.

use std::fmt::{Error, Write};

const LEFT: f64 = 150.0;
const LONGEST_BAR: f64 = 490.0;
const TOP: usize = 72;
const BAR: usize = 14;
const GAP: usize = 12;
const COLOURS: [&str; 3] = ["#c2410c", "#475569", "#a8b1bf"];

/// An SVG of each workload's name, and each engine's multiple of the host's time on it.
pub fn draw(engines: [&str; 3], groups: &[(&str, [f64; 3])]) -> Result<String, Error> {
    let group_height = BAR * engines.len() + GAP;
    let bottom = TOP + group_height * groups.len();
    let multiples = groups.iter().flat_map(|(_, multiples)| *multiples);
    let most = multiples.fold(1.0, f64::max).ceil();
    let width = |multiple: f64| LONGEST_BAR * multiple / most;
    let mut svg = format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="700" height="{}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="26" font-weight="bold" font-size="14">Time as a multiple of the host's (less is better)</text>
"##,
        bottom + 28
    );
    for (index, (engine, colour)) in engines.iter().zip(COLOURS).enumerate() {
        let x = LEFT + 150.0 * index as f64;
        bar(&mut svg, x, 42, BAR as f64, colour, engine)?;
    }
    for multiple in (0..=most as u32).step_by(most as usize / 12 + 1) {
        let (x, y) = (LEFT + width(multiple.into()), bottom + 14);
        let top = TOP - GAP / 2;
        writeln!(svg, r##"<path d="M{x:.1} {top}V{bottom}" stroke="#ddd"/>"##)?;
        writeln!(
            svg,
            r##"<text x="{x:.1}" y="{y}" text-anchor="middle" fill="#555">{multiple}×</text>"##
        )?;
    }
    for (index, (name, multiples)) in groups.iter().enumerate() {
        let top = TOP + group_height * index;
        let (x, y) = (LEFT - 10.0, top + 2 * BAR - 3);
        writeln!(
            svg,
            r#"<text x="{x}" y="{y}" text-anchor="end">{name}</text>"#
        )?;
        for (row, (&multiple, colour)) in multiples.iter().zip(COLOURS).enumerate() {
            let (y, label) = (top + BAR * row, format!("{multiple:.2}"));
            bar(&mut svg, LEFT, y, width(multiple), colour, &label)?;
        }
    }
    Ok(svg + "</svg>\n")
}

/// A bar with a label after it.
fn bar(
    svg: &mut String,
    x: f64,
    y: usize,
    width: f64,
    colour: &str,
    label: &str,
) -> Result<(), Error> {
    let (height, end, line) = (BAR - 1, x + width + 5.0, y + BAR - 3);
    writeln!(
        svg,
        r#"<rect x="{x}" y="{y}" width="{width:.1}" height="{height}" fill="{colour}"/>"#
    )?;
    writeln!(svg, r#"<text x="{end:.1}" y="{line}">{label}</text>"#)
}
