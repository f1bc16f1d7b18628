package config

import (
	"strings"
	"testing"
)

func TestTheNG911TableIsChecked(t *testing.T) {
	const domain = "[ng911]\ndomain = \"psap.example\"\n"
	for file, want := range map[string]string{
		"": "",
		domain + `fetch_from = ["lis.example", "localhost", "192.0.2.0/24", "::1"]`: "",
		"[ng911]\nmsrp_listen = \"127.0.0.1:2855\"":                                 "ng911.domain",
		domain + `msrp_listen = "2855"`:                                             "ng911.msrp_listen",
		domain + `msrp_tls_listen = "127.0.0.1:2856"`:                               "it needs ng911.certificate",
		domain + `key = "a.key"`:                                                    "goes together",
		domain + `max_texts = 0`:                                                    "ng911.max_texts",
		domain + `fetch_from = ["https://lis.example/"]`:                            "ng911.fetch_from",
	} {
		cfg, err := Parse(strings.NewReader(file))
		if want == "" && (err != nil || cfg.NG911.Enabled() != (file != "")) || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%q gave %v, want %q", file, err, want)
		}
	}
}
