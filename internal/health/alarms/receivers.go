package alarms

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/gosnmp/gosnmp"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
)

const (
	// refusalWait is how long a datagram's sender listens for "port unreachable".
	refusalWait = 100 * time.Millisecond

	// RFC 5424, 6.2.1.
	syslogLocal0                                = 16 * 8
	syslogCritical, syslogWarning, syslogNotice = 2, 4, 5

	// RFC 3416, 4.2.6.
	sysUpTime, snmpTrapOID = "1.3.6.1.2.1.1.3.0", "1.3.6.1.6.3.1.1.4.1.0"
)

// Receivers lists those in a configuration that has passed its checks.
func Receivers(cfg config.Alarms) []Receiver {
	var all []Receiver
	for index, address := range cfg.Webhooks {
		all = append(all, Receiver{fmt.Sprint("webhook ", index+1), webhook(address)})
	}
	for index, address := range cfg.Syslog {
		all = append(all, Receiver{fmt.Sprint("syslog server ", index+1), syslog(address)})
	}
	for index, address := range cfg.SNMP {
		all = append(all, Receiver{fmt.Sprint("SNMP manager ", index+1), snmp(address, cfg)})
	}
	return all
}

func webhook(address string) func(context.Context, Notice) error {
	// A redirect is a failure: following one would turn the POST into a GET and lose the notice.
	client := &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}
	return func(ctx context.Context, notice Notice) error {
		body, _ := json.Marshal(notice)
		request, err := http.NewRequestWithContext(ctx, http.MethodPost, address, bytes.NewReader(body))
		if err != nil {
			return errors.Unwrap(err)
		}
		request.Header.Set("Content-Type", "application/json")
		reply, err := client.Do(request)
		if failure, ok := errors.AsType[*url.Error](err); ok {
			return failure.Err // without the address
		} else if err != nil {
			return err
		}
		defer reply.Body.Close()
		if reply.StatusCode/100 != 2 {
			return fmt.Errorf("it answered with status %d", reply.StatusCode)
		}
		return nil
	}
}

func syslog(address string) func(context.Context, Notice) error {
	network, target, _ := strings.Cut(address, "://")
	host, _ := os.Hostname()
	return func(ctx context.Context, notice Notice) error {
		conn, err := dial(ctx, network, target)
		if err != nil {
			return err
		}
		defer conn.Close()
		message := syslogMessage(notice, cmp.Or(host, "-"))
		if network == "tcp" {
			message = fmt.Sprint(len(message), " ", message) // RFC 6587, 3.4.1
		}
		if _, err := conn.Write([]byte(message)); err != nil || network == "tcp" {
			return err
		}
		return refusal(conn)
	}
}

func syslogMessage(n Notice, host string) string {
	severity := syslogWarning
	if n.State == cleared {
		severity = syslogNotice
	} else if n.Severity == calls.Major {
		severity = syslogCritical
	}
	return fmt.Sprintf("<%d>1 %s %s answerpoint - %s - \ufeffcentre=%q key=%q severity=%s text=%q",
		syslogLocal0+severity, n.At.UTC().Format("2006-01-02T15:04:05.000Z"), host, n.State, n.Center, n.Key, n.Severity, n.Text)
}

// refusal is the only failure that a datagram can report: its host saying that nothing listens.
func refusal(conn net.Conn) error {
	if err := conn.SetReadDeadline(time.Now().Add(refusalWait)); err != nil {
		return err
	}
	if _, err := conn.Read(make([]byte, 1)); !errors.Is(err, os.ErrDeadlineExceeded) {
		return err
	}
	return nil
}

func snmp(address string, cfg config.Alarms) func(context.Context, Notice) error {
	host, number, _ := net.SplitHostPort(address)
	port, _ := strconv.ParseUint(number, 10, 16)
	started := time.Now()
	return func(ctx context.Context, notice Notice) error {
		manager := &gosnmp.GoSNMP{
			Context: ctx, Target: host, Port: uint16(port), Version: gosnmp.Version2c, Community: cfg.SNMPCommunity, Timeout: sendPatience,
		}
		if err := manager.Connect(); err != nil {
			return err
		}
		conn := manager.Conn
		defer conn.Close()
		context.AfterFunc(ctx, func() { _ = conn.Close() })
		trap := gosnmp.SnmpTrap{Variables: trapVariables(notice, cfg.SNMPOID, time.Since(started)), IsInform: cfg.SNMPInform}
		if _, err := manager.SendTrap(trap); err != nil || cfg.SNMPInform {
			return err
		}
		return refusal(conn)
	}
}

func trapVariables(n Notice, root string, up time.Duration) []gosnmp.SnmpPDU {
	kind := root + ".0.1"
	if n.State == cleared {
		kind = root + ".0.2"
	}
	variables := []gosnmp.SnmpPDU{
		{Name: sysUpTime, Type: gosnmp.TimeTicks, Value: uint32(up / (10 * time.Millisecond))},
		{Name: snmpTrapOID, Type: gosnmp.ObjectIdentifier, Value: kind},
	}
	for index, value := range []string{n.Key, string(n.Severity), n.Text, n.Center, n.At.UTC().Format(time.RFC3339)} {
		variables = append(variables, gosnmp.SnmpPDU{Name: fmt.Sprintf("%s.1.%d.0", root, index+1), Type: gosnmp.OctetString, Value: value})
	}
	return variables
}
