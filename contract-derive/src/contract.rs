//! `#[contract]` and `#[component]`

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Ident, ImplItem, ItemImpl, Visibility, ext::IdentExt};

use crate::method::{Kind, Markers, Method};
use crate::signature::Signature;
use crate::{dispatch, ensure, ensure_not_generic, handle, runtime, surface, walk};

pub(crate) fn expand_contract(block: ItemImpl) -> syn::Result<TokenStream> {
    let (rt, block) = (runtime(), Block::parse(block)?);
    let (shared, contract) = (block.expand(), &block.name);
    let (name, handle) = (contract.unraw().to_string(), handle::alias_of(contract));
    let deploy = deploy(block.constructor());
    Ok(quote! {
        #shared

        impl #contract {
            #deploy
        }

        #rt::__export_contract!(#contract, #name, #handle);
    })
}

pub(crate) fn expand_component(block: ItemImpl) -> syn::Result<TokenStream> {
    let (rt, block) = (runtime(), Block::parse(block)?);
    if let Some(constructor) = block.constructor() {
        let message = "a component has no constructor: move this to a plain `impl` block, \
                       and call it from the contract's constructor";
        return Err(syn::Error::new_spanned(&constructor.ident, message));
    }
    let (shared, component) = (block.expand(), &block.name);
    let calls = handle::layer_of(component);
    Ok(quote! {
        #shared

        impl #rt::entry::Component for #component {
            const EXPOSED: #rt::entry::Surface = <Self as #rt::entry::Methods>::SURFACE;
            type Calls<__Rest: #rt::call::Handle> =
                #calls<<Self as #rt::entry::Embeds>::Calls<__Rest>>;

            #[inline(always)]
            fn exposed(&mut self) -> &mut impl #rt::entry::Methods {
                self
            }
        }
    })
}

/// The `impl` block of a contract or a component.
struct Block {
    name: Ident,
    /// Without the SDK's attributes.
    item: ItemImpl,
    /// Those that can be reached from outside.
    methods: Vec<Method>,
}

impl Block {
    fn parse(mut item: ItemImpl) -> syn::Result<Self> {
        ensure_not_generic(&item.generics)?;
        let message = "put the attribute on a plain `impl` block";
        ensure(item.trait_.is_none(), &item.self_ty, message)?;
        let name = syn::parse2(item.self_ty.to_token_stream()).map_err(|_| {
            syn::Error::new_spanned(&item.self_ty, "name the struct alone, with no path")
        })?;
        let methods = take_methods(&mut item, &name)?;
        Ok(Self {
            name,
            item,
            methods,
        })
    }

    fn constructor(&self) -> Option<&Method> {
        self.methods
            .iter()
            .find(|method| method.kind == Kind::Constructor)
    }

    fn expand(&self) -> TokenStream {
        let (
            rt,
            Self {
                name,
                item,
                methods,
            },
        ) = (runtime(), self);
        let components = quote_spanned!(name.span()=> <#name as #rt::entry::Embeds>::COMPONENTS);
        let constant = surface::constant(name, methods, &components);
        let surface = quote!(<#name as #rt::entry::Methods>::SURFACE);
        let method_checks = surface::check_methods(&surface, methods);
        let component_check = surface::refuse_if(name.span(), &quote!(#surface.check_components()));
        let (hooks, handle) = (
            dispatch::expand(methods),
            handle::expand_layered(name, methods),
        );
        quote! {
            #item

            #[allow(unreachable_code)]
            impl #rt::entry::Methods for #name {
                const SURFACE: #rt::entry::Surface = #constant;
                #hooks
            }

            #method_checks
            #component_check
            #handle
        }
    }
}

/// Reads the methods that can be reached from outside, and strips the SDK's attributes.
fn take_methods(block: &mut ItemImpl, owner: &Ident) -> syn::Result<Vec<Method>> {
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
            let signature = walk::without_self_type(&function.sig, owner);
            let method = Method::parse(&function.attrs, &signature)?;
            if !method.mutability.writes() {
                walk::ensure_no_emit(&mut function.block)?;
            }
            let same_role =
                |other: &&Method| other.kind == method.kind && other.kind != Kind::Method;
            if let Some(Method {
                ident: first, kind, ..
            }) = methods.iter().find(same_role)
            {
                let role = format!("{kind:?}").to_lowercase();
                let message = format!("`{first}` is the `#[{role}]` already: merge the two");
                return Err(syn::Error::new_spanned(ident, message));
            }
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
