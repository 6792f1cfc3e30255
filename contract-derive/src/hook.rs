//! `#[hook]`, and `#[overrides(Component::hook)]`. The runtime's `entry/hook.rs` explains them.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{
    Attribute, FnArg, Ident, ImplItem, ImplItemFn, Meta, Path, Type, Visibility, ext::IdentExt,
    parse_quote, parse_quote_spanned, spanned::Spanned,
};

use crate::owner::Owner;
use crate::{ensure, lifetimes, runtime, walk};

/// A method as a function that makes its own `self`.
struct Shape {
    writes: bool,
    variables: Vec<Ident>,
    types: Vec<Type>,
    /// Its signature, with `variables` for its parameters' patterns.
    plain: syn::Signature,
}

impl Shape {
    fn of(signature: &mut syn::Signature) -> syn::Result<Self> {
        lifetimes::ensure_only_lifetimes(&signature.generics)?;
        lifetimes::detach_from_self(signature);
        let signature = &*signature;
        let receiver = signature.receiver().filter(|it| it.reference.is_some());
        let message = "a hook and its overrides take `&self` or `&mut self`";
        let receiver = receiver.ok_or_else(|| syn::Error::new_spanned(signature, message))?;
        let mut plain = signature.clone();
        let mut variables = Vec::new();
        let mut types = Vec::new();
        for (index, input) in plain.inputs.iter_mut().enumerate() {
            let FnArg::Typed(typed) = input else { continue };
            let variable = match &*typed.pat {
                syn::Pat::Ident(pattern) => pattern.ident.clone(),
                _ => format_ident!("argument_{index}", span = Span::mixed_site()),
            };
            *typed.pat = parse_quote!(#variable);
            variables.push(variable);
            types.push((*typed.ty).clone());
        }
        Ok(Self {
            writes: receiver.mutability.is_some(),
            variables,
            types,
            plain,
        })
    }

    /// The runtime's `MethodId`.
    fn id(&self) -> TokenStream {
        let rt = runtime();
        let name = self.plain.ident.unraw().to_string();
        quote!(#rt::entry::MethodId(<Self as #rt::storage::Fields>::OUTLINE.id, #name))
    }

    /// The type of a pointer to it.
    fn pointer(&self) -> TokenStream {
        let types = &self.types;
        let output = &self.plain.output;
        let lifetimes = self.plain.generics.lifetimes();
        quote_spanned!(self.plain.ident.span()=> for<#(#lifetimes),*> fn(#(#types),*) #output)
    }

    /// A closure that calls `body` on the struct's place in `contract`.
    fn function(&self, contract: &TokenStream, body: &Ident) -> TokenStream {
        let (
            rt,
            Self {
                variables, types, ..
            },
        ) = (runtime(), self);
        let types = types.iter().map(|ty| lifetimes::replaced(ty, "'_"));
        // SAFETY: only `resolve` gives this function out, to a caller with the same right to write.
        let this = quote!(unsafe { #rt::entry::part_of::<#contract, Self>() });
        quote_spanned!(body.span()=> |#(#variables: #types),*| #this.#body(#(#variables),*))
    }

    /// Its signature under another name.
    fn named(&self, ident: Ident) -> syn::Signature {
        syn::Signature {
            ident,
            ..self.plain.clone()
        }
    }

    /// A call of what `hook` resolves to, for the body of a method of this shape.
    fn call(&self, hook: &TokenStream, contract: &TokenStream, within: TokenStream) -> TokenStream {
        let variables = &self.variables;
        // SAFETY: that method takes `self` as the hook does.
        quote!((const { unsafe { #hook.resolve::<#contract>(#within) } })(#(#variables),*))
    }
}

fn hidden(prefix: &str, ident: &Ident) -> Ident {
    format_ident!("__{prefix}_{}", ident.unraw(), span = ident.span())
}

/// The method that callers see, the original body, and the constant that overrides name.
pub(crate) fn expand_hook(mut function: ImplItemFn) -> syn::Result<TokenStream> {
    let rt = runtime();
    let shape = Shape::of(&mut function.sig)?;
    let ident = function.sig.ident.clone();
    let visibility = function.vis.clone();
    let is_for_callers = |it: &mut Attribute| {
        ["doc", "must_use", "deprecated"]
            .iter()
            .any(|name| it.path().is_ident(name))
    };
    let attributes = Vec::from_iter(function.attrs.extract_if(.., is_for_callers));
    (function.sig.ident, function.vis) = (hidden("original", &ident), Visibility::Inherited);

    let constant = hidden("hook", &ident);
    let contract = quote!(<Self as #rt::entry::Embedded>::Contract);
    let signature = shape.named(ident);
    let body = &function.sig.ident;
    let variables = &shape.variables;
    let call = shape.call(
        &quote!(Self::#constant),
        &contract,
        quote!(::core::option::Option::None),
    );
    let id = shape.id();
    let original = shape.function(&contract, &function.sig.ident);
    let writes = shape.writes;
    let pointer = shape.pointer();
    Ok(quote! {
        #(#attributes)*
        #[allow(clippy::too_many_arguments)]
        #[inline(always)]
        #visibility #signature {
            // A plain call is smaller, since it makes no second `self` and copies no argument.
            if const { Self::#constant.is_overridden::<#contract>() } {
                #call
            } else {
                self.#body(#(#variables),*)
            }
        }

        #[doc(hidden)]
        #[allow(non_upper_case_globals, clippy::type_complexity)]
        #visibility const #constant: #rt::entry::Hook<#pointer> = {
            let original: #pointer = #original;
            // SAFETY: it is a function pointer, and a struct has one method of each name.
            unsafe { #rt::entry::Hook::new(#id, #writes, original) }
        };

        #function
    })
}

/// What an override adds to its block.
pub(crate) struct Override {
    /// The runtime's `Override`.
    pub(crate) entry: TokenStream,
    /// The hook, checked against the override, and the method that `super` stands for.
    pub(crate) items: [ImplItem; 2],
}

/// If `function` overrides a hook, makes it the hidden body of that override.
pub(crate) fn take_override(
    function: &mut ImplItemFn,
    owner: &Owner,
) -> syn::Result<Option<Override>> {
    let names_hook =
        |it: &Attribute| matches!(&it.meta, Meta::List(list) if list.path.is_ident("overrides"));
    let Some(index) = function.attrs.iter().position(names_hook) else {
        return Ok(None);
    };
    let attribute = function.attrs.remove(index);
    let shape = Shape::of(&mut function.sig)?;
    let contract = owner.contract();
    let hook = constant_of(attribute.parse_args()?, &contract)?;
    let message = "remove `pub`: an override is reached through its hook, from outside too";
    ensure(
        matches!(function.vis, Visibility::Inherited),
        &function.vis,
        message,
    )?;

    if !shape.writes {
        walk::ensure_no_emit(&mut function.block)?;
    }

    let ident = function.sig.ident.clone();
    function.sig.ident = hidden("override", &ident);
    function.block = syn::parse2(with_self_for_super(function.block.to_token_stream()))?;
    function.attrs.push(parse_quote!(#[inline(always)]));

    let id = shape.id();
    let writes = shape.writes;
    let body = shape.function(&contract, &function.sig.ident);
    let rt = runtime();
    let pointer = shape.pointer();
    let constant = hidden("replaced", &ident);
    let message = match writes {
        true => "this hook takes `&self`, and so must its override",
        false => "this hook takes `&mut self`, and so must its override",
    };
    let checked = parse_quote_spanned! {ident.span()=>
        #[allow(non_upper_case_globals, clippy::type_complexity)]
        const #constant: #rt::entry::Hook<#pointer> = {
            ::core::assert!(#hook.writes() == #writes, #message);
            #hook.declared_as::<#pointer>()
        };
    };
    let hook = quote!(Self::#constant);
    let next = shape.named(hidden("super", &ident));
    let call = shape.call(&hook, &contract, quote!(::core::option::Option::Some(#id)));
    Ok(Some(Override {
        entry: quote_spanned!(ident.span()=> #hook.overridden_by(#id, #writes, #body)),
        items: [
            checked,
            parse_quote!(#[inline(always)] #[allow(dead_code, clippy::too_many_arguments)] #next { #call }),
        ],
    }))
}

/// `Erc20::update` names the constant of that hook in `Erc20<C>`.
fn constant_of(mut path: Path, contract: &TokenStream) -> syn::Result<TokenStream> {
    let message = "name the component and its hook, as in `#[overrides(Erc20::update)]`";
    ensure(path.segments.len() > 1, &path, message)?;
    let constant = path
        .segments
        .pop()
        .map(|hook| hidden("hook", &hook.value().ident));
    path.segments.pop_punct();
    Ok(quote_spanned!(path.span()=> <#path<#contract>>::#constant))
}

/// `super.update` becomes `self.__super_update`, inside macros too.
fn with_self_for_super(tokens: TokenStream) -> TokenStream {
    let mut tokens = Vec::from_iter(tokens);
    for index in 0..tokens.len() {
        match &mut tokens[index..] {
            [
                TokenTree::Ident(receiver),
                TokenTree::Punct(dot),
                TokenTree::Ident(method),
                ..,
            ] if receiver == "super" && dot.as_char() == '.' => {
                (*receiver, *method) =
                    (Ident::new("self", receiver.span()), hidden("super", method));
            }
            [TokenTree::Group(group), ..] => {
                let span = group.span();
                *group = Group::new(group.delimiter(), with_self_for_super(group.stream()));
                group.set_span(span);
            }
            _ => {}
        }
    }
    tokens.into_iter().collect()
}
