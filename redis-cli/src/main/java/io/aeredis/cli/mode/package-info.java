/**
 * The special modes, which do something other than run the user's commands. {@code Modes} starts the one that the
 * options chose. Those that report on all keys are each a {@code Survey} over a {@code KeyScan}.
 */
package io.aeredis.cli.mode;
