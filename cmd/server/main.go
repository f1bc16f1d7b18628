// Command server is Answerpoint: the 9-1-1 call-taking server and its tools.
package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/alecthomas/kong"
)

type cli struct {
	Demo  demoCommand  `cmd:"" help:"Run the whole product with an invented town, on loopback."`
	Serve serveCommand `cmd:"" help:"Take calls."`
	User  userCommand  `cmd:"" help:"Manage accounts."`
	ALI   aliCommand   `cmd:"" name:"ali" help:"Work with ALI records."`
	TTY   ttyCommand   `cmd:"" name:"tty" help:"Read and write TTY tones in WAV files."`
	MF    mfCommand    `cmd:"" name:"mf" help:"Tools for MF signalling."`
	speedDialCommands
	keepCommands
	clusterCommands
	accessCommands
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdin, os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "answerpoint:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, in io.Reader, out io.Writer) error {
	parser, err := kong.New(&cli{},
		kong.Name("answerpoint"),
		kong.Description("An open 9-1-1 call-taker workstation."),
		kong.Writers(out, os.Stderr),
		kong.BindTo(ctx, (*context.Context)(nil)),
		kong.BindTo(in, (*io.Reader)(nil)),
		kong.BindTo(out, (*io.Writer)(nil)),
	)
	if err != nil {
		return err
	}
	command, err := parser.Parse(args)
	if err != nil {
		return fmt.Errorf("%w (see --help)", err)
	}
	return command.Run()
}
