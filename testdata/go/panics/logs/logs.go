// Package logs tries to silence the standard logger, which then panics.
package logs

import "log"

func init() { log.SetOutput(nil) }

func Repeats() {
	for { // want not nonterminating
		log.Print("again")
	}
}
