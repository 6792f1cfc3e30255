//! A method's declaration, as `#[contract]`, `#[component]` and `#[interface]` read it.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, FnArg, GenericArgument, Ident, LitStr, Pat, PathArguments, ReturnType, Token, Type,
    TypePath, spanned::Spanned,
};

use crate::signature::{Param, Signature, camel_case};
use crate::{Edition, ensure, lifetimes, runtime};

/// As the runtime's `Kind`, with the same names.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Kind {
    #[default]
    Method,
    Constructor,
    Receive,
    Fallback,
}

/// As the runtime's `Mutability`, with the same names.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Mutability {
    Pure,
    View,
    NonPayable,
    Payable,
}

impl Mutability {
    pub(crate) fn writes(self) -> bool {
        matches!(self, Self::NonPayable | Self::Payable)
    }
}

const SPECIAL: [(&str, Kind); 3] = [
    ("constructor", Kind::Constructor),
    ("receive", Kind::Receive),
    ("fallback", Kind::Fallback),
];

/// The SDK's attributes on a method.
#[derive(Default, PartialEq)]
pub(crate) struct Markers {
    pub(crate) kind: Kind,
    payable: bool,
    overrides: bool,
    name: Option<String>,
    results: Option<Vec<String>>,
}

impl Markers {
    pub(crate) fn is_marker(attribute: &Attribute) -> bool {
        let names = SPECIAL.iter().map(|(name, _)| *name).chain([
            "payable",
            "selector",
            "returns",
            "overrides",
        ]);
        names
            .into_iter()
            .any(|name| attribute.path().is_ident(name))
    }

    pub(crate) fn parse(attributes: &[Attribute]) -> syn::Result<Self> {
        let mut markers = Self::default();
        for attribute in attributes
            .iter()
            .filter(|attribute| Self::is_marker(attribute))
        {
            let path = attribute.path();
            if path.is_ident("selector") {
                markers.name = Some(selector_name(attribute)?);
                continue;
            }
            if path.is_ident("returns") {
                let message = "name all the results in one `#[returns]`";
                ensure(markers.results.is_none(), attribute, message)?;
                let name = |name: Option<Ident>| name.as_ref().map(camel_case).unwrap_or_default();
                markers.results = Some(listed_names(attribute)?.into_iter().map(name).collect());
                continue;
            }
            attribute.meta.require_path_only()?;
            match SPECIAL.iter().find(|(name, _)| path.is_ident(name)) {
                Some(&(_, kind)) => {
                    ensure(
                        markers.kind == Kind::Method,
                        attribute,
                        "a method can have only one role",
                    )?;
                    markers.kind = kind;
                }
                None if path.is_ident("overrides") => markers.overrides = true,
                None => markers.payable = true,
            }
        }
        Ok(markers)
    }
}

/// The arguments of `#[attribute(a, _, c)]`, with `None` for each `_`.
pub(crate) fn listed_names(attribute: &Attribute) -> syn::Result<Vec<Option<Ident>>> {
    let listed = attribute.parse_args_with(|input: syn::parse::ParseStream<'_>| {
        Punctuated::<_, Token![,]>::parse_terminated_with(input, Ident::parse_any)
    })?;
    let mut names = Vec::new();
    for name in listed {
        let name = (name != "_").then_some(name);
        let is_new = name.is_none() || !names.contains(&name);
        ensure(is_new, &name, "this name is given twice")?;
        names.push(name);
    }
    Ok(names)
}

fn selector_name(attribute: &Attribute) -> syn::Result<String> {
    let mut name = String::new();
    attribute.parse_nested_meta(|meta| {
        ensure(
            meta.path.is_ident("name"),
            &meta.path,
            "expected `name = \"...\"`",
        )?;
        name = meta.value()?.parse::<LitStr>()?.value();
        Ok(())
    })?;
    ensure(
        is_identifier(&name),
        attribute,
        "give a Solidity identifier, with no parameters",
    )?;
    Ok(name)
}

pub(crate) fn is_identifier(name: &str) -> bool {
    name.starts_with(|first: char| !first.is_ascii_digit())
        && name
            .chars()
            .all(|letter| letter.is_ascii_alphanumeric() || "_$".contains(letter))
}

pub(crate) struct Method {
    pub(crate) ident: Ident,
    pub(crate) kind: Kind,
    pub(crate) mutability: Mutability,
    pub(crate) overrides: bool,
    pub(crate) is_hook: bool,
    /// Whether `#[selector]` gave it its name.
    pub(crate) has_chosen_name: bool,
    edition: Edition,
    returns_bool: bool,
    pub(crate) signature: Signature,
    /// The return type, as the runtime's `Outcome`.
    pub(crate) outcome: TokenStream,
    /// Where that is written.
    pub(crate) output_span: Span,
    /// What `#[returns]` gives.
    pub(crate) result_names: Vec<String>,
    pub(crate) docs: Vec<Attribute>,
}

impl Method {
    pub(crate) fn parse(
        attributes: &[Attribute],
        function: &syn::Signature,
        edition: Edition,
    ) -> syn::Result<Self> {
        let Markers {
            kind,
            payable,
            overrides,
            name,
            results,
        } = Markers::parse(attributes)?;
        let ident = &function.ident;
        lifetimes::ensure_only_lifetimes(&function.generics)?;
        let plain = function.asyncness.is_none() && function.unsafety.is_none();
        ensure(
            plain,
            function,
            "a contract's method cannot be `async` or `unsafe`",
        )?;
        // Left unmarked, a would-be constructor could be called by anyone at any time.
        let unmarked = kind == Kind::Method && name.is_none();
        let message = format!("add `#[{ident}]`, or else `#[selector(name = \"{ident}\")]`");
        ensure(
            !(unmarked && SPECIAL.iter().any(|(name, _)| ident == name)),
            ident,
            &message,
        )?;
        ensure(
            kind == Kind::Method || name.is_none(),
            ident,
            "this has no selector to name",
        )?;

        let message = format!(
            "every handle has `{ident}`: rename this, and add `#[selector(name = \"{ident}\")]`"
        );
        ensure(
            kind != Kind::Method || (ident != "at" && ident != "address"),
            ident,
            &message,
        )?;
        let message = "this has no results to name";
        ensure(kind == Kind::Method || results.is_none(), ident, message)?;

        let mutability = mutability(function, payable || kind == Kind::Receive)?;
        ensure(
            kind == Kind::Method || mutability.writes(),
            function,
            "this method must take `&mut self`",
        )?;

        let params = params(function);
        let takes_params = matches!(kind, Kind::Method | Kind::Constructor);
        let message = "this takes no arguments: read the calldata with `env::msg_data()`";
        ensure(takes_params || params.is_empty(), &function.inputs, message)?;

        let has_chosen_name = name.is_some();
        let name = name.unwrap_or_else(|| camel_case(ident));
        ensure(
            is_identifier(&name),
            ident,
            "give it an ASCII name with `#[selector(name = ..)]`",
        )?;
        let rt = runtime();
        let output = match &function.output {
            ReturnType::Default => syn::parse_quote_spanned!(ident.span()=> ()),
            ReturnType::Type(_, ty) => lifetimes::replaced(ty, "'static"),
        };
        let docs = attributes.iter().filter(|it| it.path().is_ident("doc"));
        Ok(Self {
            ident: ident.clone(),
            kind,
            mutability,
            overrides,
            is_hook: attributes.iter().any(|it| it.path().is_ident("hook")),
            has_chosen_name,
            edition,
            returns_bool: is_bool(&output),
            signature: Signature { name, params },
            outcome: quote_spanned!(output.span()=> <#output as #rt::entry::Outcome>),
            output_span: output.span(),
            result_names: results.unwrap_or_default(),
            docs: docs.cloned().collect(),
        })
    }

    /// The runtime's marker type for a call of this method.
    pub(crate) fn call_marker(&self) -> TokenStream {
        let rt = runtime();
        match (self.mutability, self.edition) {
            (Mutability::Pure | Mutability::View, _) => quote!(#rt::call::View),
            (Mutability::NonPayable, _) => quote!(#rt::call::NonPayable),
            (Mutability::Payable, Edition::First) => quote!(#rt::call::Payable),
            (Mutability::Payable, Edition::Second) => quote!(#rt::v2::call::Payable),
        }
    }

    /// What it returns on success, as the runtime's `AbiType`.
    pub(crate) fn value(&self) -> TokenStream {
        let rt = runtime();
        let outcome = &self.outcome;
        quote_spanned!(self.output_span=> <#outcome::Value as #rt::abi::AbiType>)
    }

    /// What a call of this method gives its caller.
    pub(crate) fn answer(&self) -> TokenStream {
        let rt = runtime();
        let value = self.value();
        if self.edition == Edition::Second && self.returns_bool && self.mutability.writes() {
            quote!(#rt::call::Flag)
        } else {
            quote_spanned!(self.output_span=> #value::Owned)
        }
    }
}

/// Whether the type is written as `bool`, or as a `Result` of one.
fn is_bool(ty: &Type) -> bool {
    let Type::Path(TypePath { path, .. }) = ty else {
        return false;
    };
    match path
        .segments
        .last()
        .map(|last| (&last.ident, &last.arguments))
    {
        Some((ident, PathArguments::AngleBracketed(arguments))) if ident == "Result" => {
            matches!(arguments.args.first(), Some(GenericArgument::Type(value)) if is_bool(value))
        }
        _ => path.is_ident("bool"),
    }
}

fn mutability(function: &syn::Signature, payable: bool) -> syn::Result<Mutability> {
    let mutability = match function.receiver() {
        None => Mutability::Pure,
        Some(receiver) => {
            ensure(
                receiver.reference.is_some(),
                receiver,
                "take `&self` or `&mut self`",
            )?;
            if receiver.mutability.is_some() {
                Mutability::NonPayable
            } else {
                Mutability::View
            }
        }
    };
    let writes = mutability == Mutability::NonPayable;
    ensure(
        writes || !payable,
        function,
        "a view cannot accept ether: take `&mut self`",
    )?;
    Ok(if payable {
        Mutability::Payable
    } else {
        mutability
    })
}

fn params(function: &syn::Signature) -> Vec<Param> {
    let typed = function.inputs.iter().filter_map(|input| match input {
        FnArg::Typed(typed) => Some(typed),
        FnArg::Receiver(_) => None,
    });
    let param = |(index, typed): (usize, &syn::PatType)| match &*typed.pat {
        Pat::Ident(pattern) => Param::new(index, Some(&pattern.ident), &typed.ty),
        _ => Param::new(index, None, &typed.ty),
    };
    typed.enumerate().map(param).collect()
}
