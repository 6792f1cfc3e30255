//! `#[contract]` and `#[component]`

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Ident, ImplItem, ItemImpl, Type, Visibility, ext::IdentExt, parse_quote};

use crate::const_check::refuse_if;
use crate::method::{Kind, Markers, Method};
use crate::owner::Owner;
use crate::signature::Signature;
use crate::{
    Edition, dispatch, ensure, ensure_not_generic, handle, hook, runtime, spelling, surface, walk,
};

pub(crate) fn expand_contract(block: ItemImpl, edition: Edition) -> syn::Result<TokenStream> {
    ensure_not_generic(&block.generics)?;
    let block = Block::parse(block, edition)?;
    let rt = runtime();
    let contract = &block.owner.name;
    let name = contract.unraw().to_string();
    let handle = handle::alias_of(contract);
    let shared = block.expand();
    let deploy = deploy(block.constructor());

    let as_contract = quote!(<#contract as #rt::call::Contract>);
    let hook_complaint = quote!(#as_contract::OVERRIDES.check(&#as_contract::STORAGE));
    let hook_check = refuse_if(contract.span(), &hook_complaint);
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
    let block = Block::parse(block, edition)?;
    let owner = &block.owner;
    if let Some(constructor) = block.constructor() {
        let message = "a component has no constructor: move this to a plain `impl` block, \
                       and call it from the contract's constructor";
        return Err(syn::Error::new_spanned(&constructor.ident, message));
    }
    let message = "to override a hook, a component needs a parameter for its contract: \
                   `#[storage] struct Name<C>`, and `impl<C: Contract> Name<C>`";
    let can_reach_its_hooks = block.overrides.is_empty() || owner.contract.is_some();
    ensure(can_reach_its_hooks, &owner.name, message)?;

    let rt = runtime();
    let shared = block.expand();
    let generics = owner.generics();
    let component = owner.ty();
    let calls = handle::layer_of(&owner.name);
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
    /// The block as written, without the SDK's attributes.
    item: ItemImpl,
    /// The methods that can be reached from outside.
    methods: Vec<Method>,
    /// The runtime's `Override` for each hook that it replaces.
    overrides: Vec<TokenStream>,
    warnings: TokenStream,
}

impl Block {
    fn parse(mut item: ItemImpl, edition: Edition) -> syn::Result<Self> {
        let message = "put the attribute on a plain `impl` block";
        ensure(item.trait_.is_none(), &item.self_ty, message)?;
        let name = struct_name(&item.self_ty)?;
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

    /// The items that a contract and a component both get.
    fn expand(&self) -> TokenStream {
        let Self {
            owner,
            item,
            methods,
            overrides,
            warnings,
        } = self;
        let rt = runtime();
        let name = &owner.name;
        let generics = owner.generics();
        let ty = owner.ty();
        let embeds = quote_spanned!(name.span()=> <#ty as #rt::entry::Embeds>);
        let components = quote!(#embeds::COMPONENTS);
        let surface_value = surface::constant(name, methods, &components);

        // The checks stand outside the `impl`, where its type parameter is not in scope.
        let concrete_type = owner.in_any_contract();
        let surface = quote!(<#concrete_type as #rt::entry::Methods>::SURFACE);
        let method_checks = surface::check_methods(&surface, methods);
        let component_complaint = quote!(#surface.check_components());
        let component_check = refuse_if(name.span(), &component_complaint);

        let entries = dispatch::expand(methods);
        let handle = handle::expand_layered(owner, methods);
        quote! {
            #item

            #[allow(unreachable_code)]
            impl #generics #rt::entry::Methods for #ty {
                const SURFACE: #rt::entry::Surface = #surface_value;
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

fn struct_name(self_type: &Type) -> syn::Result<Ident> {
    if let Type::Path(ty) = self_type
        && ty.path.segments.len() == 1
    {
        return Ok(ty.path.segments[0].ident.clone());
    }
    let message = "name the struct alone, with no path";
    Err(syn::Error::new_spanned(self_type, message))
}

/// Reads the overrides of hooks, and adds the methods that their `super` stands for.
fn take_overrides(block: &mut ItemImpl, owner: &Owner) -> syn::Result<Vec<TokenStream>> {
    let mut entries = Vec::new();
    let mut added = Vec::new();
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
        let is_public = matches!(function.vis, Visibility::Public(_));
        let has_special_role = markers.kind != Kind::Method;
        if is_public || has_special_role {
            let signature = walk::without_self_type(&function.sig, owner);
            let method = Method::parse(&function.attrs, &signature, edition)?;
            if !method.mutability.writes() {
                walk::ensure_no_emit(&mut function.block)?;
            }
            ensure_role_is_free(&method, &methods)?;
            methods.push(method);
        } else {
            let is_unmarked = markers == Markers::default();
            ensure(is_unmarked, ident, "this is not exposed: make it `pub`")?;
        }
        function
            .attrs
            .retain(|attribute| !Markers::is_marker(attribute));
    }
    Ok(methods)
}

/// A block has at most one constructor, one `#[receive]` and one `#[fallback]`.
fn ensure_role_is_free(method: &Method, earlier: &[Method]) -> syn::Result<()> {
    if method.kind == Kind::Method {
        return Ok(());
    }
    let Some(first) = earlier.iter().find(|other| other.kind == method.kind) else {
        return Ok(());
    };
    let role = format!("{:?}", method.kind).to_lowercase();
    let message = format!(
        "`{}` is the `#[{role}]` already: merge the two",
        first.ident
    );
    Err(syn::Error::new_spanned(&method.ident, message))
}

/// The contract's `deploy` function, which takes its constructor's arguments.
fn deploy(constructor: Option<&Method>) -> TokenStream {
    let rt = runtime();
    let no_arguments = Signature {
        name: String::new(),
        params: Vec::new(),
    };
    let (signature, marker) = match constructor {
        Some(method) => (&method.signature, method.call_marker()),
        None => (&no_arguments, quote!(#rt::call::NonPayable)),
    };
    let declarations = signature.declarations();
    let tuple = signature.tuple();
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
