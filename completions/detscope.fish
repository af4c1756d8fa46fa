# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_detscope_global_optspecs
    string join \n color= q/quiet h/help V/version
end

function __fish_detscope_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_detscope_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_detscope_using_subcommand
    set -l cmd (__fish_detscope_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c detscope -n "__fish_detscope_needs_command" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_needs_command" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_needs_command" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_needs_command" -s V -l version -d 'Print version'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "sessions" -d 'List the Telnet sessions'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "decode" -d 'Show the timeline of events with their named fields, or dump it as a JSON trace'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "screens" -d 'Rebuild the screen over time, frame by frame'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "forms" -d 'List what was entered on each DET, 3270 or 5250 form, by label'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "typed" -d 'List each line entered in an ordinary session, with its time and prompt'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "logins" -d 'List each attempt to log in, with its result and the evidence for that'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "map" -d 'List an application\'s distinct screens, and the steps between them'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "check" -d 'Report where each side breaks the protocol; the exit status is 1 if there is an error'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "view" -d 'Browse the sessions screen by screen, with the timeline in step; `?` lists the keys'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "export" -d 'Write a page, picture, recording, text or capture to share'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "connect" -d 'Be a terminal: fill in DET forms, and use ordinary Telnet around them; Ctrl-] opens a menu'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "proxy" -d 'Relay clients to a server, and decode as it goes; needs no privileges'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "replay" -d 'Play a recorded client against a server, and compare the screens'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "serve" -d 'Play the server\'s side to any client, or stand in for the host'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "interfaces" -d 'List the interfaces that -i can capture from'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "completions" -d 'Print a shell\'s completion script'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "man" -d 'Print the manual page'
complete -c detscope -n "__fish_detscope_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l user -d 'Only sessions in which this user logged in, or tried to; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l json -d 'Write JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l csv -d 'Write CSV'
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand sessions" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l from -d 'Only what this side sent' -r -f -a "client\t''
server\t''"
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l type -d 'Only events of these types' -r -f -a "session\t''
data\t''
command\t''
negotiation\t''
subnegotiation\t''
det\t''
tn3270\t''
tn5250\t''
gap\t''
finding\t''
end\t''"
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l name -d 'Only events with these names, such as FORMAT-DATA, NAWS, GA, WILL or a rule\'s id' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l since -d 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session\'s start' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l until -d 'Only up to this time' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l json -d 'Write the trace, as JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l hex -d 'Show each event\'s bytes as well'
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand decode" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand decode" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand decode" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l frame -d 'Only this frame of each session, or a range such as 3-7' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l at -d 'The frame on show at this time: RFC 3339, HH:MM:SS in UTC, or seconds from the first session\'s start' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l grep -d 'Only frames, or lines of a transcript, that show this text; case counts only if it has a capital' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l json -d 'Write JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l fields -d 'List each frame\'s fields'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l diff -d 'Show only what changed since the frame before'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l transcript -d 'Show ordinary sessions as plain lines, with backspaces applied and no escape codes'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l timestamps -d 'Put its time before each line of the transcript'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l last -d 'Only the last frame of each session, or the last that matches'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand screens" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l user -d 'Only the rows of this user; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l grep -d 'Only rows with this text; case counts only if it has a capital' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l since -d 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session\'s start' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l until -d 'Only up to this time' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l json -d 'Write JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l csv -d 'Write CSV, with a row for each value'
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand forms" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand forms" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand forms" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l user -d 'Only the rows of this user; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l grep -d 'Only rows with this text; case counts only if it has a capital' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l since -d 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session\'s start' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l until -d 'Only up to this time' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l json -d 'Write JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l csv -d 'Write CSV'
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand typed" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand typed" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand typed" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l user -d 'Only the rows of this user; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l grep -d 'Only rows with this text; case counts only if it has a capital' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l since -d 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session\'s start' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l until -d 'Only up to this time' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l json -d 'Write JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l csv -d 'Write CSV'
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand logins" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand logins" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand logins" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand map" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand map" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand map" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand map" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand map" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand map" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand map" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand map" -l json -d 'Write JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand map" -l dot -d 'Write a graph for Graphviz'
complete -c detscope -n "__fish_detscope_using_subcommand map" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand map" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand map" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand map" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand map" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand check" -l severity -d 'The least severity to report' -r -f -a "error\t''
warning\t''
note\t''"
complete -c detscope -n "__fish_detscope_using_subcommand check" -l ignore -d 'Leave out this rule; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand check" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand check" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand check" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand check" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand check" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand check" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand check" -l json -d 'Write JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand check" -l list-rules -d 'List the rules, and read nothing'
complete -c detscope -n "__fish_detscope_using_subcommand check" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand check" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand check" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand check" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand check" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand view" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand view" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand view" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand view" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand view" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand view" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand view" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand view" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand view" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand view" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand view" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand view" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand export" -s o -l output -d 'The file to write; `-` is standard output' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand export" -l format -d 'The format, if FILE\'s extension does not tell' -r -f -a "html\t''
svg\t''
cast\t''
txt\t''
pcapng\t''"
complete -c detscope -n "__fish_detscope_using_subcommand export" -l frame -d 'Only this frame of each session, or a range such as 3-7' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l at -d 'The frame on show at this time: RFC 3339, HH:MM:SS in UTC, or seconds from the first session\'s start' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l grep -d 'Only sessions in which this text was shown or entered; for svg and txt, only frames or lines that show it. Case counts only if it has a capital' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l user -d 'Only sessions in which this user logged in, or tried to; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand export" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand export" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand export" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand export" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -s i -l interface -d 'Capture from this interface, or from `any`, in place of SRC' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand export" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand export" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand export" -l transcript -d 'For txt: ordinary sessions as plain lines, in place of screens'
complete -c detscope -n "__fish_detscope_using_subcommand export" -l timestamps -d 'Put its time before each line of the transcript'
complete -c detscope -n "__fish_detscope_using_subcommand export" -l last -d 'Only the last frame of each session, or the last that matches'
complete -c detscope -n "__fish_detscope_using_subcommand export" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand export" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand export" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand export" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand export" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l facilities -d 'Offer only these DET facilities: names such as protection or repeat with commas between them, or none [default: all]' -r
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l terminal-type -d 'The terminal type to state [default: that of --terminal]' -r
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l timeout -d 'How long to wait for the connection, and for the server to take what is sent' -r
complete -c detscope -n "__fish_detscope_using_subcommand connect" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l ca -d 'Verify it against the certificates in this file instead' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l full-duplex -d 'Let an RFC 731 or 732 application echo, and send it each key'
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l tls -d 'Speak TLS to the server, and verify its certificate against the system\'s roots'
complete -c detscope -n "__fish_detscope_using_subcommand connect" -l insecure -d 'Do not verify it, so that anyone on the way can read the session'
complete -c detscope -n "__fish_detscope_using_subcommand connect" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand connect" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l to -d 'The server, as HOST:PORT; a bare port is on loopback' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l from -d 'Only what this side sent' -r -f -a "client\t''
server\t''"
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l type -d 'Only events of these types' -r -f -a "session\t''
data\t''
command\t''
negotiation\t''
subnegotiation\t''
det\t''
tn3270\t''
tn5250\t''
gap\t''
finding\t''
end\t''"
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l name -d 'Only events with these names, such as FORMAT-DATA, NAWS, GA, WILL or a rule\'s id' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l since -d 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session\'s start' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l until -d 'Only up to this time' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l listen -d 'Where to listen, as ADDRESS:PORT; a bare port is on loopback only' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l ca -d 'Verify it against the certificates in this file instead' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l cert -d 'Speak TLS to clients, with this certificate or chain, in PEM' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l key -d 'The certificate\'s private key, in PEM' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l json -d 'Write the trace, as JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l hex -d 'Show each event\'s bytes as well'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l once -d 'End after the first connection'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l tls -d 'Speak TLS to the server, and verify its certificate against the system\'s roots'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -l insecure -d 'Do not verify it, so that anyone on the way can read the session'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand proxy" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l to -d 'The server, as HOST:PORT or a local port' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l ignore -d 'Let text that matches differ' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l learn -d 'Add rules for what varies to a file' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l stop-before -d 'End before the one input that matches: a line, a field\'s value, or a key such as PF3' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l until -d 'End at this time in the recording: RFC 3339, HH:MM:SS in UTC, or seconds from its start' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l ignore-region -d 'Let this part of the screen differ; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l ignore-file -d 'Let what the rules in this file name differ; may repeat. NAME.ignore beside a recording is always read' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l repeat -d 'Play each test this many times, and report the median and 95th percentile of each step' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l jobs -d 'Play this many tests at once' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l junit -d 'Also write the report as JUnit XML' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l timeout -d 'How long to wait for the server, each time' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l deadline -d 'How long one whole replay may take' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l set -d 'Enter another value at a label' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l set-env -d 'The same, from the environment' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l set-file -d 'As --set, with the first line of a file' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l expect -d 'Require this value after a label' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l data -d 'Play a test for each row of a CSV table' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l speed -d 'Keep the recorded pauses, at this speed: 1 is as recorded, 2 twice as fast' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l max-idle -d 'Keep the recorded pauses, but none longer than this' -r
complete -c detscope -n "__fish_detscope_using_subcommand replay" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l ca -d 'Verify it against the certificates in this file instead' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l dry-run -d 'List the steps, and connect to nothing'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l update -d 'Accept changes: rewrite the recordings'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l each -d 'Make a test of each session of each file'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l skip-ending -d 'Leave out the last input and the close'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l keep-going -d 'Go on after a difference'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l json -d 'Write the report as JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l tls -d 'Speak TLS to the server, and verify its certificate against the system\'s roots'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -l insecure -d 'With --tls, do not verify the certificate. Without it, play a session that was inside TLS in the clear. Either way, anyone on the way can read the session'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand replay" -s h -l help -d 'Print help (see more with \'--help\')'
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l any -d 'Accept any value in the field, or at the prompt, with this label; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l timeout -d 'How long to wait for the client, each time [default: 60, and no limit with --any-order]' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l listen -d 'Where to listen, as ADDRESS:PORT; a bare port is on loopback only' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -s w -l write -d 'Record to this pcapng file, secrets included' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l duration -d 'Stop after this long' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l session -d 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l port -d 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l host -d 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l keylog -d 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l threads -d 'Keep at most this many threads at work [default: one for each core]' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l dialect -d 'The DET dialect' -r -f -a "auto\t''
rfc731\t''
rfc732\t''
rfc1043\t''"
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l size -d 'The screen\'s size, in place of the negotiated one' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l terminal -d 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437' -r -f -a "auto\t''
xterm\t''
vt52\t''
ansi-bbs\t''"
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l encoding -d 'The text\'s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l roles -d 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation' -r -f -a "auto\t''
normal\t''
reversed\t''"
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l secret-prompt -d 'What is entered at a prompt or a label that matches is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l secret-pattern -d 'Text that matches within a line, or its first group, is secret; may repeat' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l speed -d 'Keep the recorded pauses, at this speed: 1 is as recorded, 2 twice as fast' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l max-idle -d 'Keep the recorded pauses, but none longer than this' -r
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l cert -d 'Speak TLS to clients, with this certificate or chain, in PEM' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l key -d 'The certificate\'s private key, in PEM' -r -F
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l any-order -d 'Answer by the client\'s screen and input, from all the sessions, in any order'
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l once -d 'End after the first connection'
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l force -d 'Let the file that is written replace a capture or a trace'
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l reveal -d 'Show passwords, keys and the contents of hidden fields, which are masked otherwise'
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l redact -d 'Mask them, as is the default; of this and --reveal, the later counts'
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l keep-going -d 'Go on after a difference'
complete -c detscope -n "__fish_detscope_using_subcommand serve" -l json -d 'Write the report as JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand serve" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand serve" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand interfaces" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand interfaces" -l json -d 'Write JSON Lines'
complete -c detscope -n "__fish_detscope_using_subcommand interfaces" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand interfaces" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand completions" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand completions" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand completions" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand man" -l color -d 'When to use colour; `auto` honours NO_COLOR' -r -f -a "auto\t''
always\t''
never\t''"
complete -c detscope -n "__fish_detscope_using_subcommand man" -s q -l quiet -d 'Leave out remarks and progress on standard error'
complete -c detscope -n "__fish_detscope_using_subcommand man" -s h -l help -d 'Print help'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "sessions" -d 'List the Telnet sessions'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "decode" -d 'Show the timeline of events with their named fields, or dump it as a JSON trace'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "screens" -d 'Rebuild the screen over time, frame by frame'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "forms" -d 'List what was entered on each DET, 3270 or 5250 form, by label'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "typed" -d 'List each line entered in an ordinary session, with its time and prompt'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "logins" -d 'List each attempt to log in, with its result and the evidence for that'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "map" -d 'List an application\'s distinct screens, and the steps between them'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "check" -d 'Report where each side breaks the protocol; the exit status is 1 if there is an error'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "view" -d 'Browse the sessions screen by screen, with the timeline in step; `?` lists the keys'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "export" -d 'Write a page, picture, recording, text or capture to share'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "connect" -d 'Be a terminal: fill in DET forms, and use ordinary Telnet around them; Ctrl-] opens a menu'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "proxy" -d 'Relay clients to a server, and decode as it goes; needs no privileges'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "replay" -d 'Play a recorded client against a server, and compare the screens'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "serve" -d 'Play the server\'s side to any client, or stand in for the host'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "interfaces" -d 'List the interfaces that -i can capture from'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "completions" -d 'Print a shell\'s completion script'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "man" -d 'Print the manual page'
complete -c detscope -n "__fish_detscope_using_subcommand help; and not __fish_seen_subcommand_from sessions decode screens forms typed logins map check view export connect proxy replay serve interfaces completions man help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
