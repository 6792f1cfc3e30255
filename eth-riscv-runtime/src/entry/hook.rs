//! Solidity's `virtual`: methods of a component that others in its contract may replace.
//!
//! A storage handle holds only a position, and each component's position in its contract is a
//! constant. So a hook or an override can be a plain function that constructs its own `self`. Each
//! `impl` block lists its overrides in a constant, and a call of a hook finds its target in those
//! lists at compile time.

use super::Target;
use crate::call::Contract;
use crate::const_text::{Complaint, Text, same_text};
use crate::storage::{Entry, EntryMut, Fields, Outline, Place, Storage};

/// A component that knows its contract: a `#[storage]` struct with a type parameter.
///
/// Its hooks and its siblings find it by its type, so a contract cannot have two:
///
/// ```compile_fail,E0080
/// # use eth_riscv_runtime::prelude::v2::*;
/// # #[storage]
/// # pub struct Pool<C> { total: Slot<U256> }
/// #[component]
/// impl<C: Contract> Pool<C> {
///     #[hook]
///     fn fill(&mut self) {
///         self.total.increase(U256::ONE);
///     }
/// }
///
/// #[storage]
/// pub struct Pair {
///     #[embed]
///     first: Pool<Self>,
///     #[embed]
///     second: Pool<Self>,
/// }
///
/// #[contract]
/// impl Pair {
///     pub fn fill(&mut self) {
///         self.second.fill();
///     }
/// }
/// # fn main() { let _: fn(&mut Pair) = std::hint::black_box(Pair::fill); }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not know its contract",
    note = "give the struct a parameter for it: `#[storage] struct Name<C>`, and \
            `impl<C: Contract> Name<C>`"
)]
pub trait Embedded: Storage {
    /// The contract that embeds it.
    type Contract: Contract;

    /// Another component of the same contract, to read. If the contract lacks it, it does not build.
    #[inline(always)]
    fn sibling<T: Fields + Within<Self::Contract>>(&self) -> Entry<'_, T> {
        // SAFETY: an `Entry` lends the handle only as `&`.
        Entry::lending(unsafe { part_of::<Self::Contract, T>() })
    }

    /// The same, to read and write.
    #[inline(always)]
    fn sibling_mut<T: Fields + Within<Self::Contract>>(&mut self) -> EntryMut<'_, T> {
        EntryMut(self.sibling())
    }
}

/// A struct that may be embedded in the contract `C`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be embedded in `{C}`",
    note = "embed a `#[storage]` struct; if it has a parameter, give `Self` in a contract, and \
            pass your own on in a component"
)]
pub trait Within<C> {}

/// The outline of a struct that is embedded in the contract `C`, or in one of its components.
pub const fn outline_within<C, T: Fields + Within<C>>() -> &'static Outline {
    const { &T::OUTLINE }
}

/// The handle on `T`, which is the contract `C` or is embedded in it.
///
/// # Safety
/// As for [`Storage::bind`].
#[inline(always)]
pub unsafe fn part_of<C: Contract, T: Fields + Within<C>>() -> T {
    let Place(position, mut cursor, mut aside) = const {
        match C::STORAGE.find(T::OUTLINE.id) {
            Some(place) if C::STORAGE.count(T::OUTLINE.id) == 1 => place,
            Some(_) => panic!("{}", repeated(&C::STORAGE, T::OUTLINE.id).as_str()),
            None => panic!("{}", missing(&C::STORAGE, T::OUTLINE.id).as_str()),
        }
    };
    // SAFETY: the caller's promise.
    unsafe { T::bind_after(position, &mut cursor, &mut aside) }
}

/// Stops the build unless the contract `C` embeds `T`.
pub const fn assert_embeds<C: Contract, T: Fields + Within<C>>() {
    if C::STORAGE.find(T::OUTLINE.id).is_none() {
        panic!("{}", missing(&C::STORAGE, T::OUTLINE.id).as_str());
    }
}

const fn missing(contract: &Outline, component: &'static str) -> Complaint {
    let mut text = Text::EMPTY;
    text.push("`").push(name_in(contract.id));
    text.push("` needs the component `")
        .push(name_in(component));
    text.push("`: add it as an `#[embed]` field");
    Complaint(text)
}

const fn repeated(contract: &Outline, component: &'static str) -> Complaint {
    let mut text = Text::EMPTY;
    text.push("`").push(name_in(contract.id));
    text.push("` embeds `").push(name_in(component));
    text.push("` more than once, but hooks and siblings find it by its type: keep one");
    Complaint(text)
}

const fn name_in(id: &'static str) -> &'static str {
    let mut len = 0;
    while id.as_bytes()[len] != b' ' {
        len += 1;
    }
    id.split_at(len).0
}

/// A method of a struct, by the struct's `id` and its own name.
#[derive(Clone, Copy)]
pub struct MethodId(pub &'static str, pub &'static str);

impl MethodId {
    const fn is(self, other: Self) -> bool {
        same_text(self.1, other.1) && same_text(self.0, other.0)
    }
}

/// A `#[hook]` method. `F` is a pointer to a function with its parameters, but for `self`.
#[derive(Clone, Copy)]
pub struct Hook<F> {
    id: MethodId,
    writes: bool,
    original: F,
}

/// A method with `#[overrides(Component::hook)]`.
pub struct Override {
    hook: MethodId,
    id: MethodId,
    /// The hook's `F`.
    function: *const (),
}

/// The overrides of a block, and of its components in the order of their fields.
pub struct Overrides(pub &'static [Override], pub &'static [Overrides]);

/// Holds for two function pointers of one type. It gives an override's mistake one message.
///
/// # Safety
/// `Self` must be `Declared`.
#[diagnostic::on_unimplemented(
    message = "an override must have its hook's parameters and result",
    label = "the hook is `{Self}`, and this is `{Declared}`"
)]
pub unsafe trait Matches<Declared> {}

// SAFETY: they are one type.
unsafe impl<F> Matches<F> for F {}

union Cast<F: Copy> {
    typed: F,
    erased: *const (),
}

impl<F: Copy> Hook<F> {
    /// # Safety
    /// `F` must be a function pointer, and no other hook of a contract may have this `id`.
    pub const unsafe fn new(id: MethodId, writes: bool, original: F) -> Self {
        Self {
            id,
            writes,
            original,
        }
    }

    /// Whether it takes `&mut self`.
    pub const fn writes(&self) -> bool {
        self.writes
    }

    /// The same hook, with its type as an override declares it.
    pub const fn declared_as<Declared: Copy>(self) -> Hook<Declared>
    where
        F: Matches<Declared>,
    {
        // SAFETY: `F` is `Declared`.
        unsafe { core::mem::transmute_copy(&self) }
    }

    /// An entry for a block's list.
    pub const fn overridden_by(self, id: MethodId, writes: bool, function: F) -> Override {
        assert!(writes == self.writes);
        Override {
            hook: self.id,
            id,
            // SAFETY: `F` is a function pointer.
            function: unsafe { Cast { typed: function }.erased },
        }
    }

    /// Whether anything in `C` replaces it.
    pub const fn is_overridden<C: Contract>(self) -> bool {
        C::OVERRIDES.find(self.id, &mut None).is_some()
    }

    /// The function that a call of the hook runs in `C`, or that `super` means in an override.
    ///
    /// # Safety
    /// If the hook writes, the caller must have the right to.
    pub const unsafe fn resolve<C: Contract>(self, mut within: Option<MethodId>) -> F {
        match C::OVERRIDES.find(self.id, &mut within) {
            // SAFETY: `overridden_by` made it of an `F`, for the one hook with this `id`.
            Some(erased) => unsafe { Cast { erased }.typed },
            None => self.original,
        }
    }
}

impl Overrides {
    /// The first override of `hook` after the one to `skip`. As in Solidity, a block comes before its
    /// components, and of those the last comes first.
    const fn find(&self, hook: MethodId, skip: &mut Option<MethodId>) -> Option<*const ()> {
        let &Self(mut own, mut components) = self;
        while let [candidate, rest @ ..] = own {
            match *skip {
                None if candidate.hook.is(hook) => return Some(candidate.function),
                Some(id) if candidate.id.is(id) => *skip = None,
                _ => {}
            }
            own = rest;
        }
        while let [earlier @ .., last] = components {
            if let found @ Some(_) = last.find(hook, skip) {
                return found;
            }
            components = earlier;
        }
        None
    }

    /// An override whose hook's component the contract lacks, which would never be called.
    pub const fn check(&self, contract: &Outline) -> Option<Complaint> {
        let &Self(mut own, mut components) = self;
        while let [Override { hook, .. }, rest @ ..] = own {
            if contract.find(hook.0).is_none() {
                return Some(missing(contract, hook.0));
            }
            own = rest;
        }
        while let [component, rest @ ..] = components {
            if let complaint @ Some(_) = component.check(contract) {
                return complaint;
            }
            components = rest;
        }
        None
    }
}

/// Stands for a component's contract where it does not matter: in its handle, and in its checks.
pub enum AnyContract {}

impl Contract for AnyContract {
    type Handle = Target;
    const ARTIFACT: &'static str = "";
    const STORAGE: Outline = Outline {
        id: "AnyContract ",
        base: None,
        fields: &[],
    };
    const OVERRIDES: Overrides = Overrides(&[], &[]);

    fn creation_code() -> [u32; 2] {
        unreachable!("it has no `deploy`")
    }
}
