/* The subcommands. argv[0] is the subcommand's name, and the result is the exit code. */
#ifndef APPS_COMMANDS_H
#define APPS_COMMANDS_H

int command_apply(int argc, char *const argv[]);
int command_phi(int argc, char *const argv[]);
int command_spectrum(int argc, char *const argv[]);

#endif
