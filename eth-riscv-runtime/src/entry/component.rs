//! Components, and the structs that embed them.

use alloy_primitives::Address;

use super::{Calldata, Function, Kind, Methods, Overrides, Surface};
use crate::call::Handle;

/// A struct with a `#[component]` block.
///
/// It has no supertrait, so that embedding anything else gives one error.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a component, so it cannot be embedded",
    note = "put `#[component]` on its `impl` block, or remove `#[embed]`"
)]
pub trait Component {
    /// What it adds to its embedder.
    const EXPOSED: Surface;

    /// Its overrides of hooks, and its components'.
    const OVERRIDES: Overrides;

    /// A handle that has its methods, and then those of `Rest`.
    type Calls<Rest: Handle>: Handle;

    /// The code of its block.
    fn exposed(&mut self) -> &mut impl Methods;
}

/// The getters and `#[embed]` fields of a `#[storage]` struct. Each function tries that of [`Methods`] on them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not laid out in storage",
    note = "put `#[storage]` on the struct"
)]
pub trait Embeds {
    /// What they expose.
    const COMPONENTS: &'static [Surface];

    /// Their overrides of hooks.
    const OVERRIDES: &'static [Overrides];

    /// The doc comment of the struct.
    const DOCS: &'static str;

    /// A handle that has their methods, and then those of `Rest`.
    type Calls<Rest: Handle>: Handle;

    /// See [`Methods::dispatch`].
    fn dispatch<Outer: Embedders>(&mut self, calldata: Calldata<'_>);

    /// See [`Methods::receive`].
    fn receive(&mut self);

    /// See [`Methods::fallback`].
    fn fallback(&mut self);
}

/// The blocks around a component, innermost first: `()`, or `(Block, Rest)`.
pub trait Embedders {
    /// Their own functions.
    const LAYERS: Option<&'static Layers>;

    /// Whether any of them, or of their components, takes ether.
    const TAKES_ETHER: bool;
}

/// The functions of a block, and those of the blocks around it.
pub struct Layers(&'static [Function], Option<&'static Layers>);

impl Embedders for () {
    const LAYERS: Option<&'static Layers> = None;
    const TAKES_ETHER: bool = false;
}

impl<Block: Methods, Rest: Embedders> Embedders for (Block, Rest) {
    const LAYERS: Option<&'static Layers> = Some(&Layers(Block::SURFACE.functions, Rest::LAYERS));
    const TAKES_ETHER: bool = Block::SURFACE.takes_ether() || Rest::TAKES_ETHER;
}

/// Whether an embedder takes this selector. Left to the optimiser, the method that it hides might
/// stay in the code, and its events in the ABI.
pub const fn is_overridden<Outer: Embedders>(selector: u32) -> bool {
    let mut layers = Outer::LAYERS;
    while let Some(&Layers(mut functions, outer)) = layers {
        while let [function, rest @ ..] = functions {
            if matches!(function.kind, Kind::Method) && function.selector == selector {
                return true;
            }
            functions = rest;
        }
        layers = outer;
    }
    false
}

/// The innermost layer of every handle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Target(Address);

impl Handle for Target {
    #[inline(always)]
    fn at(address: Address) -> Self {
        Self(address)
    }

    #[inline(always)]
    fn address(&self) -> Address {
        self.0
    }
}
