// Command server is Answerpoint: the 9-1-1 call-taking server and its tools.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"
)

type cli struct {
	Version kong.VersionFlag `help:"Print the version."`

	Demo  demoCommand  `cmd:"" help:"Run the whole product with an invented town, on loopback."`
	Init  initCommand  `cmd:"" help:"Write a first configuration and a certificate, and add the first admin. Nothing is overwritten."`
	Check checkCommand `cmd:"" help:"Check the configuration, try each link and the clock, and say what to fix. The links of a running server are left alone."`
	Serve serveCommand `cmd:"" help:"Take calls. SIGHUP reloads the configuration and the certificates."`
	User  userCommand  `cmd:"" help:"Manage accounts."`
	ALI   aliCommand   `cmd:"" name:"ali" help:"Work with ALI records."`
	TTY   ttyCommand   `cmd:"" name:"tty" help:"Read and write TTY tones in WAV files."`
	MF    mfCommand    `cmd:"" name:"mf" help:"Read MF tones in WAV files."`
	Map   mapCommand   `cmd:"" help:"Load the county's map."`
	speedDialCommands
	keepCommands
	clusterCommands
	accessCommands
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdin, os.Stdout)
	stop()
	if errors.Is(err, context.Canceled) {
		err = errors.New("interrupted")
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "answerpoint:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, in io.Reader, out io.Writer) error {
	answered := false // by --help or --version
	parser, err := kong.New(&cli{},
		kong.Name("answerpoint"),
		kong.Description("An open 9-1-1 call-taker workstation."),
		kong.Vars{"version": describeVersion()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true}),
		kong.Writers(out, os.Stderr),
		kong.Exit(func(int) { answered = true }),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.BindTo(in, (*io.Reader)(nil)),
		kong.BindTo(out, (*io.Writer)(nil)),
	)
	if err != nil {
		return err
	}
	if len(args) == 0 {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	if answered {
		return nil
	}
	if err != nil {
		return fmt.Errorf("%w (see --help)", err)
	}
	return command.Run()
}

// version is set by the linker in a packaged build.
var version string

func describeVersion() string {
	module := ""
	if build, ok := debug.ReadBuildInfo(); ok {
		module = strings.Trim(build.Main.Version, "v()")
	}
	return fmt.Sprintf("answerpoint %s (%s, %s/%s)", cmp.Or(version, module, "devel"), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
