//! `#[cfg]` and `#[cfg_attr]` within an item.
//!
//! A macro receives these unevaluated, and cannot evaluate them. So it picks the first condition,
//! and emits two copies of the item, each with the macro applied again: one for when the condition
//! holds, and one for when it does not. rustc keeps one copy. This repeats until no condition is
//! left.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Attribute, Block, Field, FnArg, ImplItem, ImplItemFn, ItemImpl, ItemStruct, ItemTrait, Meta,
    Token, TraitItem,
};

/// What a macro of the SDK can be put on.
pub(crate) trait Item: Clone + ToTokens {
    fn accept(&mut self, visitor: &mut impl VisitMut);
}

macro_rules! items {
    ($($ty:ty: $visit:ident),*) => {$(
        impl Item for $ty {
            fn accept(&mut self, visitor: &mut impl VisitMut) {
                visitor.$visit(self);
            }
        }
    )*};
}

items!(
    ItemImpl: visit_item_impl_mut,
    ItemTrait: visit_item_trait_mut,
    ItemStruct: visit_item_struct_mut,
    ImplItemFn: visit_impl_item_fn_mut
);

/// Calls `expand` on an item without conditions. `this` is the running macro, as an attribute.
pub(crate) fn settle<T: Item>(
    this: TokenStream,
    item: T,
    expand: impl FnOnce(T) -> syn::Result<TokenStream>,
) -> syn::Result<TokenStream> {
    let assuming = |holds| {
        let mut item = item.clone();
        let condition = None;
        let mut assumption = Assumption { condition, holds };
        item.accept(&mut assumption);
        Some((assumption.condition?, item))
    };
    let Some(((condition, met), (_, unmet))) = assuming(true).zip(assuming(false)) else {
        return expand(item);
    };
    Ok(quote! {
        #[cfg(#condition)] #[#this] #met
        #[cfg(not(#condition))] #[#this] #unmet
    })
}

/// Takes the first condition that it meets to hold, or not to, wherever that is written.
struct Assumption {
    condition: Option<TokenStream>,
    holds: bool,
}

impl Assumption {
    fn is_about(&mut self, condition: &TokenStream) -> bool {
        let assumed = self.condition.get_or_insert_with(|| condition.clone());
        assumed.to_string() == condition.to_string()
    }

    /// Replaces each `#[cfg_attr]` of the condition with what it stands for.
    fn apply(&mut self, attributes: &mut Vec<Attribute>) {
        for attribute in std::mem::take(attributes) {
            match parse_cfg_attr(&attribute) {
                Some((condition, metas)) if self.is_about(&condition) => {
                    let applied = metas.into_iter().filter(|_| self.holds);
                    attributes.extend(applied.map(|meta| Attribute {
                        meta,
                        ..attribute.clone()
                    }));
                }
                _ => attributes.push(attribute),
            }
        }
    }

    /// As [`Self::apply`], and says whether what has the attributes stays.
    fn keeps(&mut self, attributes: &mut Vec<Attribute>) -> bool {
        self.apply(attributes);
        let is_decided = |attribute: &mut Attribute| match &attribute.meta {
            Meta::List(list) => list.path.is_ident("cfg") && self.is_about(&list.tokens),
            _ => false,
        };
        attributes.extract_if(.., is_decided).count() == 0 || self.holds
    }
}

/// A malformed one is left for rustc to report.
fn parse_cfg_attr(attribute: &Attribute) -> Option<(TokenStream, Punctuated<Meta, Token![,]>)> {
    let arguments = |input: ParseStream<'_>| {
        let mut condition = TokenStream::new();
        while !input.peek(Token![,]) {
            condition.extend([input.parse::<proc_macro2::TokenTree>()?]);
        }
        input.parse::<Token![,]>()?;
        Ok((condition, Punctuated::parse_terminated(input)?))
    };
    let is_cfg_attr = attribute.path().is_ident("cfg_attr");
    is_cfg_attr.then(|| attribute.parse_args_with(arguments).ok())?
}

impl VisitMut for Assumption {
    fn visit_item_impl_mut(&mut self, block: &mut ItemImpl) {
        block.items.retain_mut(|item| match item {
            ImplItem::Fn(function) => self.keeps(&mut function.attrs),
            _ => true,
        });
        visit_mut::visit_item_impl_mut(self, block);
    }

    fn visit_item_trait_mut(&mut self, interface: &mut ItemTrait) {
        interface.items.retain_mut(|item| match item {
            TraitItem::Fn(function) => self.keeps(&mut function.attrs),
            _ => true,
        });
        visit_mut::visit_item_trait_mut(self, interface);
    }

    fn visit_signature_mut(&mut self, signature: &mut syn::Signature) {
        let mut inputs = Vec::from_iter(std::mem::take(&mut signature.inputs));
        inputs.retain_mut(|input| match input {
            FnArg::Receiver(receiver) => self.keeps(&mut receiver.attrs),
            FnArg::Typed(typed) => self.keeps(&mut typed.attrs),
        });
        signature.inputs = inputs.into_iter().collect();
    }

    /// A field's `#[cfg]` stays, for `#[storage]` to refuse.
    fn visit_field_mut(&mut self, field: &mut Field) {
        self.apply(&mut field.attrs);
    }

    fn visit_block_mut(&mut self, _: &mut Block) {}
}
