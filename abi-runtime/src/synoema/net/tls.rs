//! TLS settings from PEM text.

use super::calls::Refusal;
use rustls::crypto::{CryptoProvider, ring};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use rustls::{ClientConfig, ClientConnection, Connection, RootCertStore, ServerConfig};
use std::sync::{Arc, LazyLock};

/// A client that demands a certificate for `host` from one of `roots`; if that is empty, from an
/// authority that the system trusts.
pub(super) fn client(host: &str, roots: &[u8]) -> Result<Connection, Refusal> {
    let roots = if roots.is_empty() { system_roots() } else { given_roots(roots)? };
    let config = ClientConfig::builder_with_provider(provider())
        .with_safe_default_protocol_versions()?
        .with_root_certificates(roots)
        .with_no_client_auth();
    let name = ServerName::try_from(host.to_owned())?;
    Ok(ClientConnection::new(config.into(), name)?.into())
}

pub(super) fn server(chain: &[u8], key: &[u8]) -> Result<Arc<ServerConfig>, Refusal> {
    let chain = certificates(chain)?;
    let key = PrivateKeyDer::from_pem_slice(key)
        .map_err(|error| format!("cannot read the private key as PEM: {error}"))?;
    let config = ServerConfig::builder_with_provider(provider())
        .with_safe_default_protocol_versions()?
        .with_no_client_auth()
        .with_single_cert(chain, key)?;
    Ok(config.into())
}

// The other provider has post-quantum key exchange, but is a far larger C library to build.
#[allow(deprecated)]
fn provider() -> Arc<CryptoProvider> {
    ring::default_provider().into()
}

fn given_roots(pem: &[u8]) -> Result<Arc<RootCertStore>, Refusal> {
    let mut roots = RootCertStore::empty();
    certificates(pem)?.into_iter().try_for_each(|certificate| roots.add(certificate))?;
    Ok(roots.into())
}

/// A store that cannot be read trusts nobody, and each handshake then says so.
fn system_roots() -> Arc<RootCertStore> {
    static ROOTS: LazyLock<Arc<RootCertStore>> = LazyLock::new(|| {
        let mut roots = RootCertStore::empty();
        roots.add_parsable_certificates(rustls_native_certs::load_native_certs().certs);
        roots.into()
    });
    ROOTS.clone()
}

fn certificates(pem: &[u8]) -> Result<Vec<CertificateDer<'static>>, Refusal> {
    match CertificateDer::pem_slice_iter(pem).collect::<Result<Vec<_>, _>>() {
        Ok(found) if found.is_empty() => Err("the PEM text has no certificate".into()),
        found => Ok(found.map_err(|error| format!("cannot read a certificate as PEM: {error}"))?),
    }
}
