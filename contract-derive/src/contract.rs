//! `#[contract]`

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::visit::Visit;
use syn::{Attribute, Expr, Ident, ImplItem, ItemImpl, Path, Token, Visibility};
use syn::{ext::IdentExt, parse_quote};

use crate::method::{Kind, Markers, Method, Mutability};
use crate::signature::{Param, Signature};
use crate::{ensure, ensure_not_generic, handle, runtime};

/// The events of a contract: those named in the attribute, and those seen in `emit(Name { .. })`.
#[derive(Default)]
pub(crate) struct Events {
    found: Vec<TokenStream>,
    /// The `cfg`s of the method being searched.
    cfgs: Vec<Attribute>,
}

impl Events {
    fn add(&mut self, event: &Path) {
        let (rt, cfgs) = (runtime(), &self.cfgs);
        self.found
            .push(quote!(#(#cfgs)* <#event as #rt::event::Event>::ABI));
    }
}

impl Parse for Events {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut events = Self::default();
        if !input.is_empty() {
            let key: Ident = input.parse()?;
            ensure(key == "events", key, "expected `events(..)`")?;
            let list;
            syn::parenthesized!(list in input);
            list.parse_terminated(Path::parse, Token![,])?
                .iter()
                .for_each(|path| events.add(path));
        }
        Ok(events)
    }
}

impl Visit<'_> for Events {
    fn visit_impl_item_fn(&mut self, function: &syn::ImplItemFn) {
        self.cfgs = function
            .attrs
            .iter()
            .filter(|a| a.path().is_ident("cfg"))
            .cloned()
            .collect();
        self.visit_block(&function.block);
    }

    fn visit_expr_call(&mut self, call: &syn::ExprCall) {
        if let Expr::Path(function) = &*call.func
            && function
                .path
                .segments
                .last()
                .is_some_and(|last| last.ident == "emit")
        {
            match call.args.first() {
                Some(Expr::Struct(literal)) => self.add(&literal.path),
                Some(Expr::Path(unit)) if names_a_type(&unit.path) => self.add(&unit.path),
                _ => {}
            }
        }
        syn::visit::visit_expr_call(self, call);
    }
}

/// Tells a unit struct from a variable or a constant, by Rust's naming convention.
fn names_a_type(path: &Path) -> bool {
    let name = path
        .segments
        .last()
        .map(|last| last.ident.to_string())
        .unwrap_or_default();
    name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
}

pub(crate) fn expand(mut events: Events, mut block: ItemImpl) -> syn::Result<TokenStream> {
    let rt = runtime();
    ensure_not_generic(&block.generics)?;
    ensure(
        block.trait_.is_none(),
        &block.self_ty,
        "put `#[contract]` on a plain `impl` block",
    )?;
    let contract: Ident = syn::parse2(block.self_ty.to_token_stream()).map_err(|_| {
        syn::Error::new_spanned(
            &block.self_ty,
            "name the contract's struct alone, with no path",
        )
    })?;
    events.visit_item_impl(&block);
    let methods = take_methods(&mut block)?;

    let name = contract.unraw().to_string();
    let handle_name = format_ident!("{name}Handle");
    let handle_doc = format!("The address of a deployed `{name}`, with its methods.");
    let handle = handle::expand(&parse_quote!(pub), &handle_name, &methods);
    let functions = methods.iter().map(function);
    let deploy = deploy(
        methods
            .iter()
            .find(|method| method.kind == Kind::Constructor),
    );
    let of_kind = |special| {
        methods
            .iter()
            .filter(move |m| (m.kind != Kind::Method) == special)
    };
    let (arms, hooks) = (of_kind(false).map(entry), of_kind(true).map(entry));
    let (selector, events) = (local("selector"), events.found);
    Ok(quote! {
        #block

        impl #contract {
            #deploy
        }

        impl #rt::entry::Methods for #contract {
            const FUNCTIONS: &'static [#rt::entry::Function] = &[#(#functions),*];
            const EVENTS: &'static [#rt::event::EventAbi] = &[#(#events),*];

            #[inline(always)]
            fn dispatch(&mut self, #selector: u32) {
                #(#arms)*
            }

            #(#hooks)*
        }

        #[doc = #handle_doc]
        #handle

        #rt::__export_contract!(#contract, #name, #handle_name);
    })
}

/// A variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Reads the methods that can be reached from outside, and strips the SDK's attributes.
fn take_methods(block: &mut ItemImpl) -> syn::Result<Vec<Method>> {
    let mut methods: Vec<Method> = Vec::new();
    for item in &mut block.items {
        let ImplItem::Fn(function) = item else {
            continue;
        };
        let ident = &function.sig.ident;
        let message = "`deploy` is taken: rename this, and add `#[selector(name = \"deploy\")]`";
        ensure(ident != "deploy", ident, message)?;
        let markers = Markers::parse(&function.attrs)?;
        if matches!(function.vis, Visibility::Public(_)) || markers.kind != Kind::Method {
            let method = Method::parse(&function.attrs, &function.sig)?;
            let repeated =
                method.kind != Kind::Method && methods.iter().any(|m| m.kind == method.kind);
            ensure(
                !repeated,
                ident,
                "the contract already has a method in this role",
            )?;
            methods.push(method);
        } else {
            ensure(
                markers == Markers::default(),
                ident,
                "this is not exposed: make it `pub`",
            )?;
        }
        function
            .attrs
            .retain(|attribute| !Markers::is_marker(attribute));
    }
    Ok(methods)
}

/// The runtime's `Function` for a method.
fn function(method: &Method) -> TokenStream {
    let rt = runtime();
    let Method {
        kind,
        mutability,
        signature,
        outcome,
        cfgs,
        ..
    } = method;
    let (kind, mutability) = (format_ident!("{kind:?}"), format_ident!("{mutability:?}"));
    let signature = signature.constant();
    quote! {
        #(#cfgs)*
        #rt::entry::Function {
            kind: #rt::entry::Kind::#kind,
            signature: #signature,
            output: <#outcome::Value as #rt::abi::AbiType>::TYPE,
            mutability: #rt::entry::Mutability::#mutability,
            errors: #outcome::ERRORS,
        }
    }
}

/// The code that runs a method: an arm of `dispatch`, or else a hook of `Methods`.
fn entry(method: &Method) -> TokenStream {
    let rt = runtime();
    let Method {
        ident,
        kind,
        mutability,
        signature,
        cfgs,
        ..
    } = method;
    let (tuple, input) = (signature.tuple(), local("input"));
    let arguments = signature
        .params
        .iter()
        .map(|Param { ty, .. }| quote!(#input.take::<#ty>()));
    let guard = (*mutability != Mutability::Payable).then(|| quote!(#rt::entry::reject_value();));
    let receiver = (*mutability != Mutability::Pure).then(|| quote!(self,));
    let run = quote!(&Self::#ident(#receiver #(#arguments),*));
    let settle = quote_spanned!(ident.span()=> #rt::entry::settle(#run));
    let (selector, start) = (local("selector"), local("start"));
    let code = match kind {
        Kind::Method => {
            let expected = signature.selector();
            quote!(if #selector == #expected {
                #guard
                let mut #input = #rt::entry::Arguments::<#tuple>::of_call();
                #rt::entry::finish(#run)
            })
        }
        Kind::Constructor => quote!(#[inline(always)] fn construct(&mut self, #start: usize) {
            #guard
            let mut #input = #rt::entry::Arguments::<#tuple>::of_constructor(#start);
            #settle
        }),
        Kind::Receive | Kind::Fallback => {
            let hook = format_ident!("{}", format!("{kind:?}").to_lowercase());
            quote!(fn #hook(&mut self) { #guard #rt::entry::finish(&#settle) })
        }
    };
    quote!(#(#cfgs)* #code)
}

fn deploy(constructor: Option<&Method>) -> TokenStream {
    let rt = runtime();
    let none = Signature {
        name: String::new(),
        params: Vec::new(),
    };
    let signature = constructor.map_or(&none, |method| &method.signature);
    let marker = constructor.map_or(format_ident!("NonPayable"), Method::call_marker);
    let (declarations, tuple) = (signature.declarations(), signature.tuple());
    let variables = signature.variables();
    quote! {
        /// Prepares a deployment of this contract by another, with its constructor's arguments.
        #[inline(always)]
        #[allow(dead_code, clippy::too_many_arguments)]
        pub fn deploy(#declarations) -> #rt::call::Deployment<Self, #tuple, #rt::call::#marker> {
            #rt::call::Deployment::new((#(#variables,)*))
        }
    }
}
