//go:build !unix

package main

import "os"

// stopSignals returns the signals that end the command.
func stopSignals() []os.Signal { return []os.Signal{os.Interrupt} }
