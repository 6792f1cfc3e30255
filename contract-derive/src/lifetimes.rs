//! Rewrites the lifetimes in a type, so that generated code can name it outside its declaration.

use proc_macro2::Span;
use syn::visit_mut::{self, VisitMut};
use syn::{FnArg, Generics, Lifetime, ReturnType, Type, TypeReference, parse_quote};

use crate::ensure;

pub(crate) fn ensure_only_lifetimes(generics: &Generics) -> syn::Result<()> {
    ensure(
        generics.lifetimes().count() == generics.params.len(),
        generics,
        "this cannot be generic: Solidity has no generics",
    )
}

/// Calls `change` on each lifetime but `'static`. One that a reference leaves out is `'_`.
fn for_each(ty: &mut Type, change: impl FnMut(&mut Lifetime)) {
    struct Visitor<F>(F);

    impl<F: FnMut(&mut Lifetime)> VisitMut for Visitor<F> {
        fn visit_type_reference_mut(&mut self, reference: &mut TypeReference) {
            let elided = Lifetime::new("'_", reference.and_token.span);
            reference.lifetime.get_or_insert(elided);
            visit_mut::visit_type_reference_mut(self, reference);
        }

        fn visit_lifetime_mut(&mut self, lifetime: &mut Lifetime) {
            if lifetime.ident != "static" {
                self.0(lifetime);
            }
        }

        // These have lifetimes of their own.
        fn visit_type_bare_fn_mut(&mut self, _: &mut syn::TypeBareFn) {}
        fn visit_type_trait_object_mut(&mut self, _: &mut syn::TypeTraitObject) {}
    }

    Visitor(change).visit_type_mut(ty);
}

/// The type with `name` for each lifetime but `'static`.
pub(crate) fn replaced(ty: &Type, name: &str) -> Type {
    let mut ty = ty.clone();
    for_each(&mut ty, |it| *it = Lifetime::new(name, it.span()));
    ty
}

/// The type's lifetimes, but for `'static`.
pub(crate) fn of(ty: &Type) -> Vec<Lifetime> {
    let mut found = Vec::new();
    for_each(&mut ty.clone(), |it| found.push(it.clone()));
    found
}

/// Makes `'static` what a method's result would borrow from `self` alone. A handle on storage holds
/// no data to lend, and a hook's own `self` does not outlive its call.
pub(crate) fn detach_from_self(signature: &mut syn::Signature) {
    let mut of_arguments = Vec::new();
    for input in &mut signature.inputs {
        match input {
            FnArg::Typed(typed) => of_arguments.extend(of(&typed.ty)),
            FnArg::Receiver(receiver) => {
                if let Some((_, lifetime)) = &mut receiver.reference {
                    *lifetime = None;
                }
            }
        }
    }
    of_arguments.retain(|it| it.ident != "_");
    if let ReturnType::Type(_, output) = &mut signature.output {
        for_each(output, |it| {
            if !of_arguments.contains(it) {
                *it = Lifetime::new("'static", Span::call_site());
            }
        });
    }
    let declared = signature.generics.lifetimes().map(|it| &it.lifetime);
    let kept = declared.filter(|it| of_arguments.contains(it));
    signature.generics = parse_quote!(<#(#kept),*>);
}
