package phone

import (
	"cmp"
	"net"
	"net/netip"
	"slices"
	"strings"

	"planday-connect/internal/diagnose"
)

// Address is one of this machine's addresses, with the interface that has it.
type Address struct {
	IP        netip.Addr
	Interface string
	Flags     net.Flags
}

// virtualPrefixes begin the names of the interfaces that containers, virtual machines and VPNs add.
var virtualPrefixes = []string{
	"br", "cali", "cni", "docker", "flannel", "lxc", "lxd", "podman", "veth", "virbr",
	"vbox", "virtualbox", "vmnet", "vmware", "vnic",
	"ipsec", "openvpn", "ppp", "tailscale", "tap", "tun", "utun", "wg", "wireguard", "zerotier", "zt",
}

// LocalAddresses returns the addresses on which a phone might reach this machine, the likeliest first.
// It sends no packet. With none to return, it returns an error.
func (o Options) LocalAddresses() ([]Address, error) {
	list := o.Addresses
	if list == nil {
		list = systemAddresses
	}
	usable := slices.DeleteFunc(slices.Clone(list()), func(a Address) bool { return !a.isUsable() })
	if len(usable) == 0 {
		return nil, diagnose.New(diagnose.NoLocalNetwork)
	}
	slices.SortStableFunc(usable, func(a, b Address) int { return cmp.Compare(a.rank(), b.rank()) })
	return usable, nil
}

// isUsable leaves IPv6 out: it would not fit the small QR code, and is often open to the internet.
func (a Address) isUsable() bool {
	const connected = net.FlagUp | net.FlagRunning
	return a.Flags&connected == connected && a.IP.Is4() && a.IP.IsGlobalUnicast()
}

// rank is lowest for the best. A public address on a real interface, as a campus gives out,
// comes before a private one on a bridge that no phone is on.
func (a Address) rank() int {
	rank := 0
	if a.isVirtual() {
		rank += 2
	}
	if !a.IP.IsPrivate() {
		rank++
	}
	return rank
}

func (a Address) isVirtual() bool {
	if a.Flags&(net.FlagPointToPoint|net.FlagLoopback) != 0 {
		return true
	}
	name := strings.ToLower(a.Interface)
	return slices.ContainsFunc(virtualPrefixes, func(prefix string) bool { return strings.HasPrefix(name, prefix) })
}

// systemAddresses leaves out whatever the system will not tell.
func systemAddresses() []Address {
	var all []Address
	interfaces, _ := net.Interfaces()
	for _, device := range interfaces {
		networks, _ := device.Addrs()
		for _, network := range networks {
			prefix, err := netip.ParsePrefix(network.String())
			if err == nil {
				all = append(all, Address{IP: prefix.Addr(), Interface: device.Name, Flags: device.Flags})
			}
		}
	}
	return all
}
