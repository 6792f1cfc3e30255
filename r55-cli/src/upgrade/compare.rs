//! The rules of an upgrade.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use super::layout::{Layout, MAX_DEPTH, Place, Shape, Size, Type, Variable, WORD};
use super::pairing::{Rename, are_alike, is_renamed, pair};
use super::report::{Kind, Report, Subject};

pub(crate) fn compare(old: &Layout, new: &Layout, renames: &[Rename]) -> Result<Report> {
    let report = Report {
        unread: old.unread.iter().chain(&new.unread).cloned().collect(),
        ..Report::default()
    };
    let mut comparison = Comparison {
        old,
        new,
        renames,
        report,
        seen: BTreeSet::new(),
        depth: 0,
    };
    let visible = comparison.visible_variables()?;
    comparison.report.compared = visible.len();
    comparison.variables(&visible, &in_use(new, &new.variables), None)?;
    comparison.overlaps()?;
    Ok(comparison.report)
}

struct Comparison<'a> {
    old: &'a Layout,
    new: &'a Layout,
    renames: &'a [Rename],
    report: Report,
    /// The pairs of structs met within one state variable. A struct may hold itself.
    seen: BTreeSet<(&'a str, &'a str)>,
    depth: usize,
}

impl<'a> Comparison<'a> {
    /// The old variables, less those of namespaces that the new artifact cannot show.
    fn visible_variables(&mut self) -> Result<Vec<&'a Variable>> {
        let mut visible = Vec::new();
        for old in in_use(self.old, &self.old.variables) {
            let Some(namespace) = old.namespace.as_ref().filter(|it| !self.new.would_list(it))
            else {
                visible.push(old);
                continue;
            };
            let (start, mut is_shown) = (Size::from(namespace.slot) * WORD, false);
            for new in in_use(self.new, &self.new.variables) {
                is_shown |= new.start < self.old.end(old)? && start < self.new.end(new)?;
            }
            if is_shown {
                visible.push(old);
            } else {
                let (label, place) = (&namespace.label, Place(start));
                let note = format!("`{label}` at {place}, which the new artifact cannot show");
                self.report.unknowable.insert(note);
            }
        }
        Ok(visible)
    }

    /// Compares the state variables, or the fields of `parent`.
    fn variables(
        &mut self,
        olds: &[&'a Variable],
        news: &[&'a Variable],
        parent: Option<&Subject>,
    ) -> Result<()> {
        let pairs = pair(olds, news, self.renames);
        for (index, &old) in olds.iter().enumerate() {
            if parent.is_none() {
                self.seen.clear();
            }
            let (subject, from) = (Subject::of(old, parent), Place(old.start));
            let is_newcomer_here =
                |&it: &usize| news[it].start == old.start && !pairs.contains(&Some(it));
            let Some(new) = pairs[index].or_else(|| (0..news.len()).find(is_newcomer_here)) else {
                self.report.refuse(
                    Kind::Removed,
                    &subject,
                    format_args!("was removed from {from}"),
                );
                continue;
            };
            let new = news[new];
            if pairs[index].is_none() {
                let (was, is) = (&old.name, &new.name);
                let what = format_args!(
                    "was replaced by `{is}` at {from}; if that is a rename, pass --rename {was}={is}"
                );
                self.report.refuse(Kind::Renamed, &subject, what);
            } else if new.start != old.start {
                let to = Place(new.start);
                let took_its_place = |&it: &usize| {
                    olds[it].start == new.start
                        && pairs[it].is_some_and(|it| news[it].start == old.start)
                };
                match (0..olds.len()).find(took_its_place) {
                    Some(other) if other < index => {}
                    Some(other) => {
                        let other = Subject::of(olds[other], parent);
                        let what = format_args!("at {from} was swapped with {other} at {to}");
                        self.report.refuse(Kind::Swapped, &subject, what);
                    }
                    None => self.report.refuse(
                        Kind::Moved,
                        &subject,
                        format_args!("moved from {from} to {to}"),
                    ),
                }
            }
            self.types(&old.ty, &new.ty, &subject)?;
            self.growth(old, new, olds, parent)?;
            if olds[..index]
                .iter()
                .any(|it| (&it.name, &it.ty, &it.namespace) == (&old.name, &old.ty, &old.namespace))
            {
                let note =
                    format!("the order of the variables {subject}, which share a name and a type");
                self.report.unknowable.insert(note);
            }
        }
        Ok(())
    }

    /// A struct or an array may grow only into a gap, or past the end.
    fn growth(
        &mut self,
        old: &Variable,
        new: &Variable,
        olds: &[&Variable],
        parent: Option<&Subject>,
    ) -> Result<()> {
        let (was, is) = (self.old.ty(&old.ty)?, self.new.ty(&new.ty)?);
        let added = self.old.end(old)?..old.start.saturating_add(is.size);
        if matches!(was.shape, Shape::Struct { .. } | Shape::Array { .. })
            && let Some(next) = olds.iter().find(|it| added.contains(&it.start))
        {
            let (was, is, next) = (was.size, is.size, Subject::of(next, parent));
            let what = format_args!("grew from {was} to {is} bytes, into the place of {next}");
            self.report
                .refuse(Kind::Resized, &Subject::of(old, parent), what);
        }
        Ok(())
    }

    fn types(&mut self, old_id: &'a str, new_id: &'a str, subject: &Subject) -> Result<()> {
        ensure!(
            self.depth < MAX_DEPTH,
            "the types in storage nest more than {MAX_DEPTH} deep"
        );
        self.depth += 1;
        let (old, new) = (self.old.ty(old_id)?, self.new.ty(new_id)?);
        match (&old.shape, &new.shape) {
            (
                Shape::Mapping { key, value },
                Shape::Mapping {
                    key: new_key,
                    value: new_value,
                },
            ) if self.is_same_value(self.old.ty(key)?, self.new.ty(new_key)?) => {
                self.types(value, new_value, &subject.part("[key]"))?;
            }
            (
                Shape::Vector { element },
                Shape::Vector {
                    element: new_element,
                },
            ) => {
                self.elements(element, new_element, subject)?;
            }
            (
                Shape::Array { element, len },
                Shape::Array {
                    element: new_element,
                    len: new_len,
                },
            ) if len <= new_len => {
                self.elements(element, new_element, subject)?;
            }
            (Shape::Struct { fields }, Shape::Struct { fields: new_fields }) => {
                if self.seen.insert((old_id, new_id)) {
                    self.variables(
                        &in_use(self.old, fields),
                        &in_use(self.new, new_fields),
                        Some(subject),
                    )?;
                }
            }
            _ if self.is_same_value(old, new) => {}
            _ => {
                let what = format_args!("changed its type from `{}` to `{}`", old.label, new.label);
                self.report.refuse(Kind::Retyped, subject, what);
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// Elements lie in a row, so they must keep their size.
    fn elements(&mut self, old_id: &'a str, new_id: &'a str, subject: &Subject) -> Result<()> {
        let (old, new) = (self.old.ty(old_id)?, self.new.ty(new_id)?);
        if old.size != new.size && matches!(old.shape, Shape::Struct { .. } | Shape::Array { .. }) {
            let (was, is) = (old.size, new.size);
            let what = format_args!(
                "has elements of {is} bytes in place of {was}, which moves all but the first"
            );
            self.report.refuse(Kind::Resized, subject, what);
        }
        self.types(old_id, new_id, &subject.part("[index]"))
    }

    /// It also notes what the artifacts leave open about two types that pass.
    fn is_same_value(&mut self, old: &Type, new: &Type) -> bool {
        let (was, is) = (old.essence(), new.essence());
        let is_namesake = are_alike(was, is) || is_renamed(self.renames, was, is);
        let note = match (&old.shape, &new.shape) {
            _ if old.size != new.size => return false,
            (Shape::Plain, Shape::Plain) => return was == is,
            (Shape::Opaque, Shape::Opaque) => return is_namesake,
            (Shape::Enum, Shape::Enum) if is_namesake => {
                format!("the variants of `{was}`, which must keep their order")
            }
            (Shape::Opaque, Shape::Plain) | (Shape::Plain, Shape::Opaque) => {
                format!(
                    "`{was}` with `{is}`, beyond their size: solc does not list what a user-defined type wraps"
                )
            }
            _ => return false,
        };
        self.report.unknowable.insert(note);
        true
    }

    /// Chosen slots can collide. Two variables that already did are taken to mean it.
    fn overlaps(&mut self) -> Result<()> {
        let starts = |(one, other): &(&Variable, &Variable)| (one.start, other.start);
        let before = BTreeSet::from_iter(overlapping(self.old)?.iter().map(starts));
        for (one, other) in overlapping(self.new)?
            .iter()
            .filter(|it| !before.contains(&starts(it)))
        {
            let what = format_args!(
                "overlaps {} at {}",
                Subject::of(one, None),
                Place(other.start)
            );
            self.report
                .refuse(Kind::Overlaps, &Subject::of(other, None), what);
        }
        Ok(())
    }
}

fn in_use<'a>(layout: &Layout, variables: &'a [Variable]) -> Vec<&'a Variable> {
    variables.iter().filter(|it| !layout.is_gap(it)).collect()
}

/// Each pair in which the second starts within the first.
fn overlapping(layout: &Layout) -> Result<Vec<(&Variable, &Variable)>> {
    let (mut variables, mut pairs) = (in_use(layout, &layout.variables), Vec::new());
    variables.sort_by_key(|it| it.start);
    for (index, &one) in variables.iter().enumerate() {
        let end = layout.end(one)?;
        let within = variables[index + 1..]
            .iter()
            .take_while(|it| it.start < end);
        pairs.extend(within.map(|&other| (one, other)));
    }
    Ok(pairs)
}
