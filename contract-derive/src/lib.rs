//! The macros of the R55 contract SDK. Use them through `eth-riscv-runtime`, where the logic is.

// The macros' examples need the runtime, which depends on this crate. So they are files in
// `examples/`, which the runtime's `doctests.rs` compiles.

#![forbid(unsafe_code)]

mod abi;
mod conditions;
mod const_check;
mod contract;
mod dispatch;
mod eip712;
mod embed;
mod error;
mod event;
mod getter;
mod handle;
mod hook;
mod import;
mod interface;
mod lifetimes;
mod method;
mod nonreentrant;
mod owner;
mod signature;
mod spelling;
mod storage;
mod surface;
mod walk;

use proc_macro::TokenStream;
use proc_macro_crate::FoundCrate;
use quote::{format_ident, quote};
use syn::parse::Nothing;
use syn::parse_macro_input;

/// Lays a struct's fields out in storage as solc would, in order, from slot 0.
///
/// Each field is a `Slot<T>`, `Mapping<K, V>`, `Vector<V>`, `Array<V, N>` or `Transient<T>`, or
/// another `#[storage]` struct.
///
/// `#[storage(slot = 7)]` and `#[storage(erc7201 = "example.main")]` choose where the struct starts,
/// and `#[slot(7)]` where one field does. Such a struct or field takes no room among the others.
///
/// `#[getter]` exposes a field as Solidity's `public` does, and `#[getter(owner, spender)]` names its
/// keys too. `#[selector]` and `#[returns]` may go with it.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/storage.md"))]
#[proc_macro_attribute]
pub fn storage(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let rt = runtime();
    let written = proc_macro2::TokenStream::from(arguments.clone());
    let base = parse_macro_input!(arguments);
    finish(conditions::settle(
        quote!(#rt::storage(#written)),
        parse_macro_input!(item),
        |item| storage::expand(base, item),
    ))
}

/// Lets a `Slot` hold a plain struct, which is then read and written whole, each slot once.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/storable.md"))]
#[proc_macro_derive(Storable)]
pub fn derive_storable(item: TokenStream) -> TokenStream {
    finish(storage::expand_storable(&parse_macro_input!(item)))
}

/// Makes a contract of a `#[storage]` struct's `impl` block.
///
/// Each `pub fn` is exposed under its name in camelCase: with `&self` as a view, and with no `self`
/// as pure. Other contracts get `Name::deploy(..)`, and `Name::at(address)`, a `NameHandle`.
///
/// | On a method | Means |
/// |---|---|
/// | `#[constructor]` | It runs once, at deployment |
/// | `#[payable]` | It accepts ether |
/// | `#[selector(name = "tokenURI")]` | It is exposed under this name, which may be an overload |
/// | `#[returns(a, b)]` | Its results have these names in the ABI |
/// | `#[receive]` | It runs when there is no calldata, and accepts ether |
/// | `#[fallback]` | It runs when nothing else matches |
/// | `#[overrides]` | It takes the place of the same method of a component |
///
/// The methods of each field with `#[embed]` are exposed too.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/contract.md"))]
#[proc_macro_attribute]
pub fn contract(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    Edition::First.run("contract", item, contract::expand_contract)
}

/// Makes a component of a `#[storage]` struct's `impl` block: a part of a contract, for `#[embed]`.
///
/// The block is written as a contract's is, but has no constructor. Methods that are only for the
/// embedder go in a second, plain `impl` block.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/component.md"))]
#[proc_macro_attribute]
pub fn component(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    Edition::First.run("component", item, contract::expand_component)
}

/// Lets other parts of the contract replace a component's method, as Solidity's `virtual` does.
///
/// The component's struct needs a type parameter for its contract. A method of the contract, or of
/// another component, replaces the hook with `#[overrides(Component::hook)]`, and reaches what it
/// has replaced as `super.hook(..)`. Every call of the hook then runs the override.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/hook.md"))]
#[proc_macro_attribute]
pub fn hook(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    let rt = runtime();
    finish(conditions::settle(
        quote!(#rt::hook),
        parse_macro_input!(item),
        hook::expand_hook,
    ))
}

/// Makes a method revert with `ReentrancyGuardReentrantCall()` while the contract's lock is held.
///
/// A `&mut self` method holds the lock until it returns. A `&self` method only checks it.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/nonreentrant.md"))]
#[proc_macro_attribute]
pub fn nonreentrant(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    nonreentrant::expand(parse_macro_input!(item)).into()
}

/// Turns a trait into a handle of the same name, for calling a contract in any language.
///
/// Methods are declared as in a `#[contract]` block, with `#[payable]` and `#[selector]`.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/interface.md"))]
#[proc_macro_attribute]
pub fn interface(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    Edition::First.run("interface", item, interface::expand)
}

/// Makes a handle of a JSON ABI, or of an artifact of Foundry, Hardhat or `r55 build`:
/// `import_interface!(pub Pool, "abi/Pool.json");`.
///
/// The path starts from the directory of the package's `Cargo.toml`. The handle is as
/// [`interface`](macro@interface) makes it, with its methods in snake_case. Later overloads get `_2`,
/// `_3` and so on, and the structs are in a module beside it, here `pool_abi`.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/import_interface.md"))]
#[proc_macro]
pub fn import_interface(input: TokenStream) -> TokenStream {
    finish(import::expand(&parse_macro_input!(input)))
}

/// Makes a struct, or an enum without data, a Solidity type of the same name.
///
/// It can then be an argument, a result, or a field of an event, an error or another such struct.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/abi.md"))]
#[proc_macro_derive(Abi)]
pub fn derive_abi(item: TokenStream) -> TokenStream {
    finish(abi::expand(&parse_macro_input!(item)))
}

/// Makes a struct typed data of EIP-712, which a wallet can show and sign.
///
/// Its fields are named in camelCase. `#[eip712(name = "tokenURI")]` renames a field, or the struct.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/eip712.md"))]
#[proc_macro_derive(Eip712, attributes(eip712))]
pub fn derive_eip712(item: TokenStream) -> TokenStream {
    finish(eip712::expand(&parse_macro_input!(item)))
}

/// Makes a struct an event, for `emit`.
///
/// Up to three fields can be `#[indexed]`; or four, if the struct has `#[event(anonymous)]`.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/event.md"))]
#[proc_macro_derive(Event, attributes(indexed, event))]
pub fn derive_event(item: TokenStream) -> TokenStream {
    finish(event::expand(&parse_macro_input!(item)))
}

/// Makes a struct, or each variant of an enum, a Solidity custom error of the same name.
///
/// A variant with `#[error(transparent)]` wraps another error type: it reverts with that one's
/// data, and `?` converts to it.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/error.md"))]
#[proc_macro_derive(Error, attributes(error))]
pub fn derive_error(item: TokenStream) -> TokenStream {
    finish(error::expand(&parse_macro_input!(item), Edition::First))
}

/// [`contract`](macro@contract) for the second edition, in whose block a dropped result is an error.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/contract.md"))]
#[proc_macro_attribute]
pub fn contract_v2(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    Edition::Second.run("contract", item, contract::expand_contract)
}

/// [`component`](macro@component) for the second edition, in whose block a dropped result is an error.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/component.md"))]
#[proc_macro_attribute]
pub fn component_v2(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    Edition::Second.run("component", item, contract::expand_component)
}

/// [`interface`](macro@interface) for the second edition, where a write's `bool` answer is a `Flag`.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/interface.md"))]
#[proc_macro_attribute]
pub fn interface_v2(arguments: TokenStream, item: TokenStream) -> TokenStream {
    parse_macro_input!(arguments as Nothing);
    Edition::Second.run("interface", item, interface::expand)
}

/// [`Error`] for the second edition, where `?` also passes up the result of a method that may `Revert`.
///
#[cfg_attr(not(doctest), doc = include_str!("examples/error.md"))]
#[proc_macro_derive(ErrorV2, attributes(error))]
pub fn derive_error_v2(item: TokenStream) -> TokenStream {
    finish(error::expand(&parse_macro_input!(item), Edition::Second))
}

/// Which prelude a macro came from.
#[derive(Clone, Copy, PartialEq)]
enum Edition {
    First,
    Second,
}

impl Edition {
    /// Runs the macro that this edition's prelude has as `name`.
    fn run<T: conditions::Item + syn::parse::Parse>(
        self,
        name: &str,
        item: TokenStream,
        expand: fn(T, Self) -> syn::Result<proc_macro2::TokenStream>,
    ) -> TokenStream {
        let rt = runtime();
        let name = format_ident!("{name}");
        let this = match self {
            Self::First => quote!(#rt::prelude::#name),
            Self::Second => quote!(#rt::prelude::v2::#name),
        };
        let item = parse_macro_input!(item);
        finish(conditions::settle(this, item, |item| expand(item, self)))
    }
}

fn finish(expansion: syn::Result<proc_macro2::TokenStream>) -> TokenStream {
    expansion
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// The path of the SDK, under whatever name the user's manifest gives it.
fn runtime() -> proc_macro2::TokenStream {
    let name = match proc_macro_crate::crate_name("eth-riscv-runtime") {
        Ok(FoundCrate::Name(name)) => format_ident!("{name}"),
        _ => format_ident!("eth_riscv_runtime"),
    };
    quote!(::#name)
}

/// Fails with `message`, pointing at `at`, unless `condition` holds.
fn ensure(condition: bool, at: impl quote::ToTokens, message: &str) -> syn::Result<()> {
    if condition {
        Ok(())
    } else {
        Err(syn::Error::new_spanned(at, message))
    }
}

fn ensure_not_generic(generics: &syn::Generics) -> syn::Result<()> {
    ensure(
        generics.params.is_empty(),
        generics,
        "this cannot be generic: Solidity has no generics",
    )
}
