//! `#[contract]` and `#[component]`

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Ident, ImplItem, ItemImpl, Type, Visibility, ext::IdentExt, parse_quote};

use crate::method::{Kind, Markers, Method};
use crate::owner::Owner;
use crate::signature::Signature;
use crate::{
    Edition, dispatch, ensure, ensure_not_generic, handle, hook, runtime, spelling, surface, walk,
};

pub(crate) fn expand_contract(block: ItemImpl, edition: Edition) -> syn::Result<TokenStream> {
    ensure_not_generic(&block.generics)?;
    let (rt, block) = (runtime(), Block::parse(block, edition)?);
    let (shared, contract) = (block.expand(), &block.owner.name);
    let (name, handle) = (contract.unraw().to_string(), handle::alias_of(contract));
    let deploy = deploy(block.constructor());
    let this = quote!(<#contract as #rt::call::Contract>);
    let hook_check = surface::refuse_if(
        contract.span(),
        &quote!(#this::OVERRIDES.check(&#this::STORAGE)),
    );
    Ok(quote! {
        #shared
        #hook_check

        impl #contract {
            #deploy
        }

        #rt::__export_contract!(#contract, #name, #handle);
    })
}

pub(crate) fn expand_component(block: ItemImpl, edition: Edition) -> syn::Result<TokenStream> {
    let (rt, block) = (runtime(), Block::parse(block, edition)?);
    let (shared, owner) = (block.expand(), &block.owner);
    if let Some(constructor) = block.constructor() {
        let message = "a component has no constructor: move this to a plain `impl` block, \
                       and call it from the contract's constructor";
        return Err(syn::Error::new_spanned(&constructor.ident, message));
    }
    let message = "to override a hook, a component needs a parameter for its contract: \
                   `#[storage] struct Name<C>`, and `impl<C: Contract> Name<C>`";
    ensure(
        block.overrides.is_empty() || owner.contract.is_some(),
        &owner.name,
        message,
    )?;
    let (generics, component, calls) =
        (owner.generics(), owner.ty(), handle::layer_of(&owner.name));
    Ok(quote! {
        #shared

        impl #generics #rt::entry::Component for #component {
            const EXPOSED: #rt::entry::Surface = <Self as #rt::entry::Methods>::SURFACE;
            const OVERRIDES: #rt::entry::Overrides = <Self as #rt::entry::Methods>::OVERRIDES;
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
    owner: Owner,
    /// Without the SDK's attributes.
    item: ItemImpl,
    /// Those that can be reached from outside.
    methods: Vec<Method>,
    /// The runtime's `Override` for each hook that it replaces.
    overrides: Vec<TokenStream>,
    warnings: TokenStream,
}

impl Block {
    fn parse(mut item: ItemImpl, edition: Edition) -> syn::Result<Self> {
        let message = "put the attribute on a plain `impl` block";
        ensure(item.trait_.is_none(), &item.self_ty, message)?;
        let name = match &*item.self_ty {
            Type::Path(ty) if ty.path.segments.len() == 1 => ty.path.segments[0].ident.clone(),
            ty => {
                return Err(syn::Error::new_spanned(
                    ty,
                    "name the struct alone, with no path",
                ));
            }
        };
        let owner = Owner::new(name, &item.generics)?;
        let overrides = take_overrides(&mut item, &owner)?;
        let methods = take_methods(&mut item, &owner.name, edition)?;
        let mut warnings = TokenStream::new();
        if edition == Edition::Second {
            warnings.extend(methods.iter().filter_map(spelling::check_underscore));
            warnings.extend(methods.iter().filter_map(spelling::check_case));
            item.attrs.insert(0, parse_quote!(#[deny(unused_must_use)]));
        }
        Ok(Self {
            owner,
            item,
            methods,
            overrides,
            warnings,
        })
    }

    fn constructor(&self) -> Option<&Method> {
        self.methods
            .iter()
            .find(|method| method.kind == Kind::Constructor)
    }

    fn expand(&self) -> TokenStream {
        let Self {
            owner,
            item,
            methods,
            overrides,
            warnings,
        } = self;
        let (rt, name) = (runtime(), &owner.name);
        let (generics, ty, any) = (owner.generics(), owner.ty(), owner.in_any_contract());
        let embeds = quote_spanned!(name.span()=> <#ty as #rt::entry::Embeds>);
        let constant = surface::constant(name, methods, &quote!(#embeds::COMPONENTS));
        let surface = quote!(<#any as #rt::entry::Methods>::SURFACE);
        let method_checks = surface::check_methods(&surface, methods);
        let component_check = surface::refuse_if(name.span(), &quote!(#surface.check_components()));
        let entries = dispatch::expand(methods);
        let handle = handle::expand_layered(owner, methods);
        quote! {
            #item

            #[allow(unreachable_code)]
            impl #generics #rt::entry::Methods for #ty {
                const SURFACE: #rt::entry::Surface = #constant;
                const OVERRIDES: #rt::entry::Overrides =
                    #rt::entry::Overrides(&[#(#overrides),*], #embeds::OVERRIDES);
                const DOCS: &'static str = #embeds::DOCS;
                #entries
            }

            #method_checks
            #component_check
            #warnings
            #handle
        }
    }
}

/// Reads the overrides of hooks, and adds the methods that their `super` stands for.
fn take_overrides(block: &mut ItemImpl, owner: &Owner) -> syn::Result<Vec<TokenStream>> {
    let (mut entries, mut added) = (Vec::new(), Vec::new());
    for item in &mut block.items {
        if let ImplItem::Fn(function) = item
            && let Some(found) = hook::take_override(function, owner)?
        {
            entries.push(found.entry);
            added.extend(found.items);
        }
    }
    block.items.extend(added);
    Ok(entries)
}

/// Reads the methods that can be reached from outside, and strips the SDK's attributes.
fn take_methods(block: &mut ItemImpl, owner: &Ident, edition: Edition) -> syn::Result<Vec<Method>> {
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
            let method = Method::parse(&function.attrs, &signature, edition)?;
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
    let marker = constructor.map_or(quote!(#rt::call::NonPayable), Method::call_marker);
    let (declarations, tuple) = (signature.declarations(), signature.tuple());
    let variables = signature.variables();
    quote! {
        /// Prepares a deployment of this contract by another, with its constructor's arguments.
        #[inline(always)]
        #[allow(dead_code, clippy::too_many_arguments)]
        pub fn deploy(#declarations) -> #rt::call::Deployment<Self, #tuple, #marker> {
            #rt::call::Deployment::new((#(#variables,)*))
        }
    }
}
