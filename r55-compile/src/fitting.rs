//! What to do about a contract that is too large: smaller code, or parts.
//!
//! One image is cheaper to deploy and to call, so fast code gives up some inlining for it. Nothing
//! gives up more than that while parts can hold the contract.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use eth_riscv_vm::{DEFAULT_MAX_IMAGE_SIZE, ImageError};

use crate::contract_id::ContractId;
use crate::pack::{PackError, allows_parts, pack_whole};
use crate::progress::status;
use crate::tuning::Tuning;
use crate::{Bytecode, Error, files, parts, sizes};

/// A linked contract with its children, which may yet be too large.
pub(crate) struct Draft<'a> {
    pub(crate) id: &'a ContractId,
    pub(crate) tuning: Tuning,
    pub(crate) elf: &'a [u8],
    /// Its first build, which is the small one if the builder chooses.
    pub(crate) small: &'a Path,
    pub(crate) children: &'a [ContractId],
    pub(crate) attachments: &'a [u8],
}

impl Draft<'_> {
    /// Packs it as `fitting` has chosen, and tells that how large it is.
    pub(crate) fn pack(&self, fitting: &mut Fitting) -> Result<Bytecode, Error> {
        let (version, attached) = (self.tuning.sdk.version(), self.attachments.len());
        let whole = pack_whole(self.elf, version, self.attachments);
        let (whole_size, own_size) = match &whole {
            Ok(whole) => (whole.deployed().len(), whole.creation().len() - attached),
            Err(PackError::Image(ImageError::CodeTooLarge(len))) => {
                (*len as usize + attached, *len as usize)
            }
            Err(_) => (0, 0),
        };
        let small = pack_whole(&files::read(self.small)?, version, &[]);
        fitting.measures.push(Measure {
            id: self.id.clone(),
            tuning: self.tuning,
            children: self.children.to_vec(),
            whole_size,
            attached,
            own_size,
            spare: small.map_or(0, |small| own_size.saturating_sub(small.creation().len())),
        });
        let packed = whole.and_then(|whole| match fitting.room(self.id, &whole) {
            Some(room) => Ok(parts::split(&whole, room)?),
            None => Ok(whole),
        });
        let advice = || sizes::advice(self.elf, self.tuning, self.children, attached);
        sizes::within_limits(self.id.name(), version, packed, advice).map_err(|error| match error {
            Error::Pack(_, cause) => Error::Pack(self.id.to_string(), cause),
            other => other,
        })
    }
}

/// One attempt at a contract.
struct Measure {
    id: ContractId,
    tuning: Tuning,
    children: Vec<ContractId>,
    /// The bytes of its image, before any go to parts.
    whole_size: usize,
    /// The bytes of its children's creation code.
    attached: usize,
    /// The bytes of its creation code, without its children's.
    own_size: usize,
    /// How many fewer those would be as small code.
    spare: usize,
}

type Tunings = BTreeMap<ContractId, Tuning>;

#[derive(Default)]
pub(crate) struct Fitting {
    /// The latest pass's contracts, children before their parents.
    measures: Vec<Measure>,
    /// The contracts that were too large, or whose parents were, and what to try now.
    shrunk: Tunings,
    /// What that was before each contract first tried to fit in one image.
    before: BTreeMap<ContractId, Tunings>,
    /// The contracts that have stopped trying.
    in_parts: BTreeSet<ContractId>,
    /// Those that are split, even if they fit, to make room in a parent.
    squeezed: BTreeSet<ContractId>,
}

impl Fitting {
    pub(crate) fn tuning(&self, id: &ContractId) -> Option<Tuning> {
        self.shrunk.get(id).copied()
    }

    /// How large its image should be, if it is to be split.
    fn room(&self, id: &ContractId, whole: &Bytecode) -> Option<usize> {
        if self.squeezed.contains(id) {
            return Some(parts::TIGHT_ROOM);
        }
        (self.in_parts.contains(id) && !whole.fits()).then_some(parts::ROOM)
    }

    /// Changes one choice, as this of the last contract is too large. Says whether any was left.
    pub(crate) fn make_room(&mut self, too_large: &str) -> bool {
        let measures = std::mem::take(&mut self.measures);
        let Some(last) = measures.last() else {
            return false;
        };
        let mut family = vec![last];
        for measure in measures.iter().rev() {
            if family.iter().any(|it| it.children.contains(&measure.id)) {
                family.push(measure);
            }
        }
        if !allows_parts(last.tuning.sdk.version()) {
            self.shrink(&family, |_, _| true)
        } else if self.in_parts.contains(&last.id) {
            too_large == sizes::IMAGE && self.squeeze_child(&family)
                || self.shrink(&family, |_, _| true)
        } else {
            self.aim_for_one_image(&family);
            true
        }
    }

    /// Gives up at once if not even small code would fit, since each try is a compilation.
    fn aim_for_one_image(&mut self, family: &[&Measure]) {
        // The first step can double a library for a few percent, which is never worth a part.
        if self.shrink(family, |it, _| it.tuning == Tuning::FASTEST) {
            return;
        }
        let last = family[0];
        let first = self.before.entry(last.id.clone());
        let first = first.or_insert_with(|| self.shrunk.clone()).clone();
        let split = self.in_parts.clone();
        let helps = |it: &Measure, next: Tuning| next.is_for_speed() && !split.contains(&it.id);
        let could_fit = last.whole_size <= DEFAULT_MAX_IMAGE_SIZE + self.spare(last, family);
        if could_fit && self.shrink(family, helps) {
            return;
        }
        if self.shrunk != first {
            let name = last.id.name();
            status(
                "Restoring",
                format_args!("the fast code, since {name} needs parts anyway"),
            );
        }
        self.shrunk = first;
        self.in_parts.insert(last.id.clone());
        if last.attached > parts::MOST_ATTACHED {
            self.squeeze_child(family);
        }
    }

    /// The most that smaller code could save in a contract, and in the children that it holds.
    fn spare(&self, parent: &Measure, family: &[&Measure]) -> usize {
        let children = family.iter().filter(|it| parent.children.contains(&it.id));
        let whole = children.filter(|child| !self.in_parts.contains(&child.id));
        parent.spare + whole.map(|child| self.spare(child, family)).sum::<usize>()
    }

    /// Attachments cannot go to parts, but most of a child can go to parts of its own.
    fn squeeze_child(&mut self, family: &[&Measure]) -> bool {
        let last = family[0];
        let children = family[1..]
            .iter()
            .filter(|it| it.own_size > parts::TIGHT_ROOM && !self.squeezed.contains(&it.id));
        let Some(child) = children.max_by_key(|it| it.own_size) else {
            return false;
        };
        let (name, parent) = (child.id.name(), last.id.name());
        status(
            "Splitting",
            format_args!("{name}, since {parent} has no room for it"),
        );
        self.squeezed.insert(child.id.clone())
    }

    /// Moves one of the family, which its parent heads, a step down the ladder.
    fn shrink(&mut self, family: &[&Measure], helps: impl Fn(&Measure, Tuning) -> bool) -> bool {
        let choices = family
            .iter()
            .filter_map(|it| Some((it, it.tuning.smaller()?)));
        let choices = choices.filter(|(it, next)| helps(it, *next));
        let choice = choices.max_by_key(|(it, _)| (it.tuning.is_for_speed(), it.own_size));
        let Some((contract, tuning)) = choice else {
            return false;
        };
        status(
            "Shrinking",
            format_args!(
                "{} to {tuning}, since {} is too large at {} bytes",
                contract.id.name(),
                family[0].id.name(),
                family[0].whole_size,
            ),
        );
        self.shrunk.insert(contract.id.clone(), tuning);
        true
    }
}
