//! `#[derive(Eip712)]`

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::{
    Attribute, Data, DeriveInput, Fields, GenericParam, Ident, LitStr, ext::IdentExt,
    spanned::Spanned,
};

use crate::signature::camel_case;
use crate::{ensure, runtime};

pub(crate) fn expand(item: &DeriveInput) -> syn::Result<TokenStream> {
    let rt = runtime();
    let ident = &item.ident;
    let Data::Struct(data) = &item.data else {
        let message = "typed data is a struct: an enum with `#[derive(Abi)]` can be a field of one";
        return Err(syn::Error::new_spanned(ident, message));
    };
    ensure(
        !matches!(data.fields, Fields::Unnamed(_)),
        &data.fields,
        "the fields of typed data need names",
    )?;
    for parameter in &item.generics.params {
        ensure(
            matches!(parameter, GenericParam::Lifetime(_)),
            parameter,
            "typed data cannot be generic, but for lifetimes",
        )?;
    }

    let name = chosen_name(&item.attrs)?.unwrap_or_else(|| ident.unraw().to_string());
    let [word, words] = ["word", "words"].map(|name| Ident::new(name, Span::mixed_site()));
    let mut params = Vec::new();
    let mut writes = Vec::new();
    for (field, place) in data.fields.iter().zip(1usize..) {
        let ident = field.ident.as_ref();
        let ty = &field.ty;
        let name = chosen_name(&field.attrs)?.or_else(|| ident.map(camel_case));
        let member = quote_spanned!(ty.span()=> <#ty as #rt::eip712::Member>);
        params.push(quote!(#rt::abi::Param { name: #name, ty: #member::TYPE }));
        writes.push(quote!(#member::write_member(&self.#ident, &mut #words[#place]);));
    }
    let count = writes.len() + 1;
    let this = quote!(<Self as #rt::eip712::TypedData>);
    let (generics, arguments, bounds) = item.generics.split_for_impl();
    Ok(quote! {
        impl #generics #rt::eip712::Member for #ident #arguments #bounds {
            const TYPE: #rt::abi::Type = #rt::abi::Type::Struct { name: #name, fields: &[#(#params),*] };

            #[inline(always)]
            fn write_member(&self, #word: &mut [u8; 32]) {
                *#word = #this::struct_hash(self).0;
            }
        }

        impl #generics #rt::eip712::TypedData for #ident #arguments #bounds {
            #[inline]
            fn struct_hash(&self) -> #rt::primitives::B256 {
                let mut #words = [[0; 32]; #count];
                #rt::eip712::Member::write_member(&#this::TYPE_HASH, &mut #words[0]);
                #(#writes)*
                #rt::primitives::keccak256(#words.as_flattened())
            }
        }
    })
}

/// The name in `#[eip712(name = "..")]`.
fn chosen_name(attributes: &[Attribute]) -> syn::Result<Option<String>> {
    let mut chosen = None;
    for attribute in attributes.iter().filter(|it| it.path().is_ident("eip712")) {
        attribute.parse_nested_meta(|meta| {
            let message = "expected `name = \"...\"`";
            ensure(meta.path.is_ident("name"), &meta.path, message)?;
            ensure(chosen.is_none(), &meta.path, "this has a name already")?;
            let literal: LitStr = meta.value()?.parse()?;
            let name = literal.value();
            let is_plain = |letter: char| letter.is_ascii_graphic() && !",()[]".contains(letter);
            ensure(
                !name.is_empty() && name.chars().all(is_plain),
                literal,
                "give an ASCII name, with no space, comma or bracket",
            )?;
            chosen = Some(name);
            Ok(())
        })?;
    }
    Ok(chosen)
}

#[cfg(test)]
mod tests {
    #[test]
    fn what_has_no_eip712_type_is_refused_with_the_cause() {
        for (source, cause) in [
            ("enum A { B }", "is a struct"),
            ("struct A(u8);", "need names"),
            ("struct A<T> { b: T }", "cannot be generic"),
            (r#"#[eip712(name = "A(")] struct A;"#, "no space, comma"),
            (r#"struct A { #[eip712(name = "")] b: u8 }"#, "ASCII name"),
            (r#"#[eip712(title = "B")] struct A;"#, "expected `name"),
            (r#"#[eip712(name = "B", name = "C")] struct A;"#, "already"),
        ] {
            let error = super::expand(&syn::parse_str(source).unwrap()).unwrap_err();
            assert!(error.to_string().contains(cause), "{source}: {error}");
        }
    }
}
