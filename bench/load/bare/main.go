// Bare is the load benchmark's baseline: it moves RTP between pairs of peers and does nothing else.
// Its arguments are the peers' loopback ports, and it prints the port that each is to send to.
package main

import (
	"fmt"
	"log"
	"net"
	"net/netip"
	"os"
)

func main() {
	var sockets []*net.UDPConn
	var peers []netip.AddrPort
	for _, port := range os.Args[1:] {
		socket, err := net.ListenUDP("udp4", &net.UDPAddr{IP: net.IPv4(127, 0, 0, 1)})
		if err != nil {
			log.Fatal(err)
		}
		sockets, peers = append(sockets, socket), append(peers, netip.MustParseAddrPort("127.0.0.1:"+port))
		fmt.Println(socket.LocalAddr())
	}
	for index, socket := range sockets {
		go relay(socket, sockets[index^1], peers[index^1])
	}
	select {}
}

func relay(from, to *net.UDPConn, peer netip.AddrPort) {
	packet := make([]byte, 1500)
	for {
		size, _, err := from.ReadFromUDPAddrPort(packet)
		if err != nil {
			log.Fatal(err)
		}
		_, _ = to.WriteToUDPAddrPort(packet[:size], peer) // the benchmark counts what is lost
	}
}
