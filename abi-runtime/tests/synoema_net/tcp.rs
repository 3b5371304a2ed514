//! TCP, with the standard library's sockets as peers.

use crate::*;

/// Our end of a connection, and the peer's.
fn pair() -> (i64, TcpStream) {
    let (listener, port) = peer_listener();
    (word(synoema_async_tcp_connect(loopback(), port)), listener.accept().unwrap().0)
}

#[test]
fn a_server_accepts_reads_in_order_and_answers() {
    let listener = word(synoema_async_tcp_listen(loopback(), 0));
    let accepted = synoema_async_tcp_accept(listener);
    assert!(is_pending(accepted));
    let mut peer = peer_of(synoema_async_tcp_port(listener));
    let connection = word(accepted);

    let [first, cancelled, second] =
        [3, 9, 9].map(|limit| synoema_async_tcp_read(connection, limit));
    assert!(is_pending(first));
    synoema_task_cancel(cancelled);
    peer.write_all(b"hello").unwrap();
    assert_eq!([second, first].map(|task| bytes(outcome(task).unwrap())), [&b"lo"[..], b"hel"]);

    assert_eq!(word(synoema_async_tcp_write(connection, Value::string("bye"))), 3);
    assert_eq!([connection, listener].map(|socket| word(synoema_async_tcp_close(socket))), [0; 2]);
    assert_eq!(std::io::read_to_string(peer).unwrap(), "bye");
}

#[test]
fn writes_that_must_wait_keep_their_order_and_come_before_the_close() {
    let ((connection, mut peer), data) = (pair(), large());
    let read = synoema_async_tcp_read(connection, 1);
    let writes =
        [&data[..], b"end"].map(|part| synoema_async_tcp_write(connection, Value::bytes(part)));
    let closed = synoema_async_tcp_close(connection);
    let mut received = Vec::new();
    peer.read_to_end(&mut received).unwrap();
    assert!(received == [&data[..], b"end"].concat());
    assert_eq!((writes.map(word), word(closed)), ([data.len() as i64, 3], 0));
    assert_eq!(outcome(read), Err("synoema_async_tcp_read: the socket was closed".into()));
}

#[test]
fn another_thread_reads_to_the_end() {
    let (connection, mut peer) = pair();
    let reader = thread::spawn(move || read_to_end(synoema_async_tcp_read, connection));
    let data = &large()[..200_000];
    peer.write_all(data).unwrap();
    drop(peer);
    assert!(reader.join().unwrap() == data);
}

#[test]
fn what_the_system_refuses_fails_the_task() {
    // A connection's own port is taken, and nothing listens on it.
    let (connection, _peer) = pair();
    let refused =
        outcome(synoema_async_tcp_connect(loopback(), synoema_async_tcp_port(connection)));
    assert!(refused.unwrap_err().starts_with("synoema_async_tcp_connect: Connection refused"));
    let (_listener, port) = peer_listener();
    assert!(outcome(synoema_async_tcp_listen(loopback(), port)).unwrap_err().contains("in use"));
    let listener = word(synoema_async_tcp_listen(loopback(), 0));
    assert!(
        outcome(synoema_async_tcp_read(listener, 1)).unwrap_err().ends_with("not a connection")
    );
    assert!(outcome(synoema_async_tcp_accept(connection)).unwrap_err().ends_with("not a listener"));
}

#[test]
fn a_bad_argument_is_a_soft_error() {
    let (connection, _peer) = pair();
    let hosts = abi_runtime::synoema::synoema_socket_insert(3);
    for (message, cause) in [
        (refusal(|| synoema_async_tcp_listen(Value(2), 0)), "2 is not a live string"),
        (refusal(|| synoema_async_tcp_listen(loopback(), 1 << 16)), "65536 is not a port"),
        (refusal(|| synoema_async_tcp_read(connection, 0)), "the limit is not positive: 0"),
        (refusal(|| synoema_async_tcp_write(connection, Value(7))), "7 is not a live string"),
        (refusal(|| synoema_tls_read(connection, 1)), "of an open TLS connection"),
        (refusal(|| synoema_async_tcp_close(hosts)), "the object is the host's"),
    ] {
        assert!(message.ends_with(cause), "{message}");
    }
    word(synoema_async_tcp_close(connection));
    assert!(refusal(|| synoema_async_tcp_close(connection)).ends_with("of an open socket"));
}

#[test]
fn a_host_that_takes_a_socket_out_of_its_table_closes_it() {
    let (connection, peer) = pair();
    let read = synoema_async_tcp_read(connection, 1);
    abi_runtime::synoema::SOCKETS.remove(connection).unwrap();
    assert!(outcome(read).unwrap_err().ends_with("the socket was closed"));
    assert_eq!(std::io::read_to_string(peer).unwrap(), "");
}
