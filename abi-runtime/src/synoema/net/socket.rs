//! Sockets that never block: each step either ends, or gives `WouldBlock` and can be tried again.

use super::reactor::Watch;
use mio::net::{TcpListener, TcpStream};
use rustls::{Connection, ServerConfig, ServerConnection};
use std::io::{self, ErrorKind, Read, Write};
use std::net::SocketAddr;
use std::sync::Arc;

pub(super) enum Socket {
    /// The addresses still to try come last first.
    Connecting {
        attempt: Option<TcpStream>,
        addresses: Vec<SocketAddr>,
        tls: Option<Box<Connection>>,
    },
    Listener(TcpListener, Option<Arc<ServerConfig>>),
    Stream(Stream),
    Closed,
}

impl Socket {
    pub(super) fn connecting(mut addresses: Vec<SocketAddr>, tls: Option<Connection>) -> Self {
        addresses.reverse();
        Self::Connecting { attempt: None, addresses, tls: tls.map(Box::new) }
    }

    /// Asks for the socket's events. One that is connecting does so for each attempt.
    pub(super) fn watch(&mut self, watch: &Watch) -> io::Result<()> {
        match self {
            Self::Listener(listener, _) => watch.add(listener),
            Self::Stream(stream) => watch.add(&mut stream.tcp),
            Self::Connecting { .. } | Self::Closed => Ok(()),
        }
    }

    /// Ends once the socket is fit for use: connected, and past any handshake.
    pub(super) fn establish(&mut self, watch: &Watch) -> io::Result<()> {
        if let Self::Connecting { attempt, addresses, tls } = self {
            let tcp = connect(attempt, addresses, watch)?;
            *self = Self::Stream(Stream::new(tcp, tls.take())?);
        }
        match self {
            Self::Stream(stream) => stream.handshake(),
            _ => Ok(()),
        }
    }

    pub(super) fn accept(&mut self) -> io::Result<Self> {
        let Self::Listener(listener, config) = self else { return Err(self.is_not("a listener")) };
        let (tcp, _) = listener.accept()?;
        let tls =
            config.clone().map(ServerConnection::new).transpose().map_err(io::Error::other)?;
        Ok(Self::Stream(Stream::new(tcp, tls.map(|tls| Box::new(tls.into())))?))
    }

    pub(super) fn stream(&mut self) -> io::Result<&mut Stream> {
        match self {
            Self::Stream(stream) => Ok(stream),
            _ => Err(self.is_not("a connection")),
        }
    }

    pub(super) fn port(&self) -> io::Result<u16> {
        let address = match self {
            Self::Listener(listener, _) => listener.local_addr(),
            Self::Stream(stream) => stream.tcp.local_addr(),
            _ => Err(self.is_not("connected")),
        };
        Ok(address?.port())
    }

    /// Tells a TLS peer that the data is complete, and closes the socket even if that fails.
    pub(super) fn close(&mut self) -> io::Result<()> {
        if let Self::Stream(stream) = self {
            stream.tls.iter_mut().for_each(|tls| tls.send_close_notify());
            // A peer that has closed first need not be told.
            if let Err(error) = stream.flush()
                && must_retry(&error)
            {
                return Err(error);
            }
        }
        *self = Self::Closed;
        Ok(())
    }

    fn is_not(&self, what: &str) -> io::Error {
        match self {
            Self::Closed => io::Error::other("the socket was closed"),
            _ => io::Error::other(format!("the socket is not {what}")),
        }
    }
}

pub(super) fn must_retry(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted)
}

/// A connection to the first address that takes one, or the last address's error.
fn connect(
    attempt: &mut Option<TcpStream>,
    addresses: &mut Vec<SocketAddr>,
    watch: &Watch,
) -> io::Result<TcpStream> {
    let mut failure = io::Error::other("the host has no address");
    loop {
        if let Some(tcp) = attempt.take() {
            // The peer comes first: a refusal between the two calls then shows in the second.
            match (tcp.peer_addr(), tcp.take_error()?) {
                (_, Some(error)) => failure = error,
                (Ok(_), None) => return Ok(tcp),
                (Err(error), None) if error.kind() != ErrorKind::NotConnected => failure = error,
                (Err(_), None) => {
                    *attempt = Some(tcp);
                    return Err(ErrorKind::WouldBlock.into());
                }
            }
        }
        let Some(address) = addresses.pop() else { return Err(failure) };
        match TcpStream::connect(address) {
            Ok(tcp) => watch.add(attempt.insert(tcp))?,
            Err(error) => failure = error,
        }
    }
}

pub(super) struct Stream {
    tcp: TcpStream,
    tls: Option<Box<Connection>>,
}

impl Stream {
    fn new(tcp: TcpStream, tls: Option<Box<Connection>>) -> io::Result<Self> {
        // Each write is a whole message, which should not wait for the one before to be answered.
        tcp.set_nodelay(true)?;
        Ok(Self { tcp, tls })
    }

    /// Some bytes, or none at the end.
    pub(super) fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let Some(tls) = &mut self.tls else { return self.tcp.read(buffer) };
            match tls.reader().read(buffer) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => self.receive()?,
                outcome => return outcome,
            };
        }
    }

    /// Gives the system all of `data` after the first `sent` bytes, and keeps `sent` up to date.
    pub(super) fn write(&mut self, data: &[u8], sent: &mut usize) -> io::Result<()> {
        loop {
            self.flush()?;
            let rest @ [_, ..] = &data[*sent..] else { return Ok(()) };
            *sent += match &mut self.tls {
                Some(tls) => tls.writer().write(rest).and_then(unless_zero)?,
                None => self.tcp.write(rest).and_then(unless_zero)?,
            };
        }
    }

    fn handshake(&mut self) -> io::Result<()> {
        loop {
            self.flush()?;
            if !self.tls.as_ref().is_some_and(|tls| tls.is_handshaking()) {
                return Ok(());
            }
            if self.receive()? == 0 {
                return Err(io::Error::other(
                    "the peer closed the connection during the handshake",
                ));
            }
        }
    }

    /// Feeds TLS with what has arrived, and returns the number of bytes.
    fn receive(&mut self) -> io::Result<usize> {
        let Some(tls) = &mut self.tls else { return Ok(0) };
        let received = tls.read_tls(&mut self.tcp)?;
        if let Err(error) = tls.process_new_packets() {
            // The alert tells the peer why, if it can be sent.
            _ = self.flush();
            return Err(io::Error::other(error));
        }
        Ok(received)
    }

    fn flush(&mut self) -> io::Result<()> {
        while let Some(tls) = self.tls.as_mut().filter(|tls| tls.wants_write()) {
            tls.write_tls(&mut self.tcp).and_then(unless_zero)?;
        }
        Ok(())
    }
}

fn unless_zero(written: usize) -> io::Result<usize> {
    if written == 0 { Err(ErrorKind::WriteZero.into()) } else { Ok(written) }
}
