//! The code that takes a call to a method, or else on to the embedded components.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;

use crate::method::{Kind, Method, Mutability};
use crate::runtime;
use crate::signature::Param;

/// A variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// The entries of the runtime's `Methods` and `Embeds`, which have the same shape. `body` gets the
/// kind of method that an entry serves, and the entry's name and arguments, to pass the call on.
/// `outer` is the `Embedders` of whatever gets it next.
pub(crate) fn entries(
    outer: &TokenStream,
    body: impl Fn(Kind, TokenStream, TokenStream) -> TokenStream,
) -> TokenStream {
    let (rt, calldata) = (runtime(), local("calldata"));
    let method = body(Kind::Method, quote!(dispatch::<#outer>), quote!(#calldata));
    let receive = body(Kind::Receive, quote!(receive), quote!());
    let fallback = body(Kind::Fallback, quote!(fallback), quote!());
    quote! {
        #[inline(always)]
        fn dispatch<__Outer: #rt::entry::Embedders>(&mut self, #calldata: #rt::entry::Calldata<'_>) { #method }
        #[inline(always)]
        fn receive(&mut self) { #receive }
        #[inline(always)]
        fn fallback(&mut self) { #fallback }
    }
}

/// The functions of `Methods`. The block's own methods come first, which is how they override.
pub(crate) fn expand(methods: &[Method]) -> TokenStream {
    let rt = runtime();
    let own = |kind| {
        let of_kind = methods.iter().filter(|method| method.kind == kind);
        of_kind.map(entry).collect::<TokenStream>()
    };
    let constructor = own(Kind::Constructor);
    let entries = entries(&quote!((Self, __Outer)), |kind, name, arguments| {
        let own = own(kind);
        quote!(#own #rt::entry::Embeds::#name(self, #arguments);)
    });
    quote!(#entries #constructor)
}

/// The code that runs a method: a statement of an entry, or the whole of `construct`.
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
    let (calldata, start) = (local("calldata"), local("start"));
    let code = match kind {
        Kind::Method => {
            let expected = signature.selector();
            let guard = guard.map(|_| quote!(#rt::entry::reject_value_in::<(Self, __Outer)>();));
            quote!(if (const { !#rt::entry::is_overridden::<__Outer>(#expected) }) && #calldata.selector == #expected {
                #guard
                let mut #input = #rt::entry::Arguments::<#tuple>::of_call(#calldata);
                #rt::entry::finish(#run)
            })
        }
        Kind::Constructor => quote!(#[inline(always)] fn construct(&mut self, #start: usize) {
            #guard
            #rt::entry::Arguments::<#tuple>::of_constructor(#start, #[inline(always)] |mut #input| #settle)
        }),
        Kind::Receive => quote!({ #guard #rt::entry::finish(&#settle) }),
        Kind::Fallback => {
            let finish = quote_spanned!(ident.span()=> #rt::entry::finish_raw(#run));
            quote!({ #guard #finish })
        }
    };
    quote!(#(#cfgs)* #code)
}
