//! TLS, with both ends in this process.

use crate::*;

const AUTHORITY: &str = include_str!("certificates/authority.pem");
const CERTIFICATE: &str = include_str!("certificates/server.pem");
const KEY: &str = include_str!("certificates/server.key");

fn listen(chain: &str, key: &str) -> i64 {
    synoema_tls_listen(loopback(), 0, Value::string(chain), Value::string(key))
}

fn connect(port: i64, roots: &str) -> i64 {
    synoema_tls_connect(loopback(), port, Value::string(roots))
}

/// The client's handle and the server's.
fn pair(listener: i64) -> [i64; 2] {
    [connect(synoema_tls_port(listener), AUTHORITY), synoema_tls_accept(listener)].map(word)
}

#[test]
fn data_goes_both_ways_and_ends_cleanly() {
    let ([client, server], data) = (pair(word(listen(CERTIFICATE, KEY))), large());
    let request = synoema_tls_read(server, 99);
    assert!(is_pending(request));
    assert_eq!(word(synoema_tls_write(client, Value::string("GET"))), 3);
    assert_eq!(bytes(outcome(request).unwrap()), b"GET");

    let sent = [synoema_tls_write(server, Value::bytes(&data)), synoema_tls_close(server)];
    assert!(read_to_end(synoema_tls_read, client) == data);
    assert_eq!(sent.map(word), [data.len() as i64, 0]);
    assert_eq!(word(synoema_tls_close(client)), 0);
}

#[test]
fn an_end_without_notice_is_an_error() {
    let [client, server] = pair(word(listen(CERTIFICATE, KEY)));
    abi_runtime::synoema::TLS_CONNECTIONS.remove(server).unwrap();
    assert!(outcome(synoema_tls_read(client, 1)).unwrap_err().contains("close_notify"));
}

#[test]
fn a_failed_handshake_fails_both_ends_and_spares_the_listener() {
    let listener = word(listen(CERTIFICATE, KEY));
    let port = synoema_tls_port(listener);
    let impostor = word(listen(include_str!("certificates/other.pem"), KEY));
    for (listener, roots, cause) in
        [(listener, "", "UnknownIssuer"), (impostor, AUTHORITY, "not valid for name")]
    {
        let client = connect(synoema_tls_port(listener), roots);
        assert!(outcome(synoema_tls_accept(listener)).unwrap_err().contains("fatal alert"));
        let error = outcome(client).unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
    let mut plain = peer_of(port);
    plain.write_all(b"GET / HTTP/1.0\r\n\r\n").unwrap();
    assert!(outcome(synoema_tls_accept(listener)).unwrap_err().contains("corrupt message"));
    drop(peer_of(port));
    assert!(outcome(synoema_tls_accept(listener)).unwrap_err().ends_with("during the handshake"));
    pair(listener);
}

#[test]
fn cancelling_a_handshake_closes_its_socket() {
    let (silent, port) = peer_listener();
    let task = connect(port, AUTHORITY);
    let (mut peer, mut first) = (silent.accept().unwrap().0, [0]);
    peer.read_exact(&mut first).unwrap();
    assert_eq!(first, [22], "a record of the handshake");
    assert!(is_pending(task));
    synoema_task_cancel(task);
    peer.read_to_end(&mut Vec::new()).unwrap();
}

#[test]
fn bad_pem_is_a_soft_error() {
    let (_listener, port) = peer_listener();
    for (message, cause) in [
        (refusal(|| listen(KEY, KEY)), "the PEM text has no certificate"),
        (refusal(|| listen(&CERTIFICATE[..99], KEY)), "cannot read a certificate"),
        (refusal(|| listen(CERTIFICATE, "")), "cannot read the private key"),
        (refusal(|| listen(AUTHORITY, KEY)), "KeyMismatch"),
        (refusal(|| connect(port, "roots.pem")), "the PEM text has no certificate"),
    ] {
        assert!(message.contains(cause), "{message}");
    }
}
