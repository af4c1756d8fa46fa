mod base;
mod capture;
mod det;
mod net;
mod telnet;
