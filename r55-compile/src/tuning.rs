//! How much size a contract gives up for speed.
//!
//! A package that sets `opt-level` gets exactly that. For any other, the builder makes small code
//! first. If that shows a contract to [compute](crate::survey), it starts again
//! from the top of [`LADDER`], and steps down until the contract fits on a chain.
//!
//! The [original SDK](Sdk::Original) gets none of this.

use eth_riscv_vm::Version;
use serde_json::{Value, json};

use crate::settings::OptLevel;

/// What the compiler is asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Tuning {
    pub(crate) level: OptLevel,
    /// Options for LLVM.
    pub(crate) llvm: &'static [&'static str],
    pub(crate) sdk: Sdk,
    /// Its place in [`LADDER`], unless the package asked for it.
    step: Option<usize>,
}

/// Which `memcpy`, allocator and so on a contract has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sdk {
    Small,
    Fast,
    /// The first release's, which projects have copies of. It is built and linked as it was then,
    /// so that their contracts keep their bytes, and can still be verified.
    Original,
}

impl Sdk {
    pub(crate) fn is_original(self) -> bool {
        self == Self::Original
    }

    /// The version of the images that are built with it.
    pub(crate) fn version(self) -> Version {
        match self {
            Self::Small | Self::Fast => Version::LATEST,
            Self::Original => Version::V1,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Small => "small",
            Self::Fast => "fast",
            Self::Original => "original",
        }
    }
}

/// The builder's own choices, fastest first. Those before [`SMALL_STEP`] have the fast SDK.
const LADDER: [(&str, &[&str]); 7] = [
    // Field arithmetic gets inlined, and so no longer saves and restores registers for each call.
    ("3", &["-inline-threshold=500"]),
    ("3", &[]),
    ("3", &["-inline-threshold=100", "-inlinehint-threshold=100"]),
    ("2", &["-inline-threshold=25", "-inlinehint-threshold=50"]),
    ("s", &[]),
    ("s", &[]),
    ("z", &[]),
];

/// Where a contract that does not compute starts.
const SMALL_STEP: usize = LADDER.len() - 2;

/// The machine has no pipeline to fill, and reordering takes registers.
const NO_REORDERING: &str = "-enable-misched=0";

/// LLVM's options for the last stage of small code, in which the whole program is optimised.
const SMALL_CODE_OPTIONS: [&str; 5] = [
    // A call of `memcpy` is shorter than the loads and stores for a `U256` or an address.
    "-max-store-memcpy=2",
    // In a large stack frame, offsets outgrow the compressed instructions.
    "-inline-max-stacksize=600",
    "-inline-threshold=25",
    NO_REORDERING,
    // That pass copies epilogues to make tail calls, and such a function cannot share them.
    "-disable-cgp",
];

impl Tuning {
    pub(crate) const FASTEST: Self = Self::at(0);
    /// For a contract that does not compute.
    pub(crate) const SMALL: Self = Self::at(SMALL_STEP);

    const fn at(step: usize) -> Self {
        Self {
            level: OptLevel(LADDER[step].0),
            llvm: LADDER[step].1,
            sdk: if step < SMALL_STEP {
                Sdk::Fast
            } else {
                Sdk::Small
            },
            step: Some(step),
        }
    }

    /// What a package with this `opt-level` is built with first.
    pub(crate) fn first(level: Option<OptLevel>) -> Self {
        level.map_or(Self::SMALL, |level| Self {
            level,
            llvm: &[],
            sdk: match level.0 {
                "s" | "z" => Sdk::Small,
                _ => Sdk::Fast,
            },
            step: None,
        })
    }

    /// The same level, for the original SDK.
    pub(crate) fn for_original_sdk(self) -> Self {
        Self {
            sdk: Sdk::Original,
            ..self
        }
    }

    /// Whether a package is compiled with this only after it has been with another.
    pub(crate) fn is_repeat(self) -> bool {
        self.sdk.is_original() || self.step.is_some_and(|step| step != SMALL_STEP)
    }

    /// The next to try, if the choice is the builder's and there is one left.
    pub(crate) fn smaller(self) -> Option<Self> {
        let next = self.step? + 1;
        (next < LADDER.len() && !self.sdk.is_original()).then(|| Self::at(next))
    }

    /// Whether the builder chose it for speed.
    pub(crate) fn is_for_speed(self) -> bool {
        self.step.is_some_and(|step| step < SMALL_STEP)
    }

    /// Further options for LLVM when it optimises the whole program. None is needed.
    pub(crate) fn whole_program_options(self) -> &'static [&'static str] {
        match self.sdk {
            Sdk::Small => &SMALL_CODE_OPTIONS,
            Sdk::Fast => &[NO_REORDERING],
            Sdk::Original => &[],
        }
    }

    /// A number that tells apart the tunings of one level.
    pub(crate) fn variant(self) -> usize {
        match self.step {
            _ if self.sdk.is_original() => LADDER.len() + 1,
            Some(step @ ..SMALL_STEP) => step + 1,
            _ => 0,
        }
    }

    /// Its fields in an artifact's `compiler`.
    pub(crate) fn record(self, compiler: &mut Value) {
        compiler["optLevel"] = json!(self.level.0);
        compiler["optLevelChosenBy"] = json!(self.step.map_or("package", |_| "builder"));
        compiler["llvmArgs"] = json!(self.llvm);
        compiler["sdk"] = json!(self.sdk.name());
    }
}

impl std::fmt::Display for Tuning {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "opt-level {}", self.level.0)?;
        self.llvm
            .iter()
            .try_for_each(|option| write!(f, " {option}"))?;
        if self.sdk == Sdk::Small {
            f.write_str(" with the small SDK")?;
        }
        Ok(())
    }
}
