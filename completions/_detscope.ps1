
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'detscope' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'detscope'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'detscope' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('sessions', 'sessions', [CompletionResultType]::ParameterValue, 'List the Telnet sessions')
            [CompletionResult]::new('decode', 'decode', [CompletionResultType]::ParameterValue, 'Show the timeline of events with their named fields, or dump it as a JSON trace')
            [CompletionResult]::new('screens', 'screens', [CompletionResultType]::ParameterValue, 'Rebuild the screen over time, frame by frame')
            [CompletionResult]::new('forms', 'forms', [CompletionResultType]::ParameterValue, 'List what was entered on each DET, 3270 or 5250 form, by label')
            [CompletionResult]::new('typed', 'typed', [CompletionResultType]::ParameterValue, 'List each line entered in an ordinary session, with its time and prompt')
            [CompletionResult]::new('logins', 'logins', [CompletionResultType]::ParameterValue, 'List each attempt to log in, with its result and the evidence for that')
            [CompletionResult]::new('map', 'map', [CompletionResultType]::ParameterValue, 'List an application''s distinct screens, and the steps between them')
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Report where each side breaks the protocol; the exit status is 1 if there is an error')
            [CompletionResult]::new('view', 'view', [CompletionResultType]::ParameterValue, 'Browse the sessions screen by screen, with the timeline in step; `?` lists the keys')
            [CompletionResult]::new('export', 'export', [CompletionResultType]::ParameterValue, 'Write a page, picture, recording, text or capture to share')
            [CompletionResult]::new('connect', 'connect', [CompletionResultType]::ParameterValue, 'Be a terminal: fill in DET forms, and use ordinary Telnet around them; Ctrl-] opens a menu')
            [CompletionResult]::new('proxy', 'proxy', [CompletionResultType]::ParameterValue, 'Relay clients to a server, and decode as it goes; needs no privileges')
            [CompletionResult]::new('replay', 'replay', [CompletionResultType]::ParameterValue, 'Play a recorded client against a server, and compare the screens')
            [CompletionResult]::new('serve', 'serve', [CompletionResultType]::ParameterValue, 'Play the server''s side to any client, or stand in for the host')
            [CompletionResult]::new('interfaces', 'interfaces', [CompletionResultType]::ParameterValue, 'List the interfaces that -i can capture from')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print a shell''s completion script')
            [CompletionResult]::new('man', 'man', [CompletionResultType]::ParameterValue, 'Print the manual page')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'detscope;sessions' {
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Only sessions in which this user logged in, or tried to; may repeat')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;decode' {
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'Only what this side sent')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'Only events of these types')
            [CompletionResult]::new('--name', '--name', [CompletionResultType]::ParameterName, 'Only events with these names, such as FORMAT-DATA, NAWS, GA, WILL or a rule''s id')
            [CompletionResult]::new('--since', '--since', [CompletionResultType]::ParameterName, 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session''s start')
            [CompletionResult]::new('--until', '--until', [CompletionResultType]::ParameterName, 'Only up to this time')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write the trace, as JSON Lines')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Show each event''s bytes as well')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;screens' {
            [CompletionResult]::new('--frame', '--frame', [CompletionResultType]::ParameterName, 'Only this frame of each session, or a range such as 3-7')
            [CompletionResult]::new('--at', '--at', [CompletionResultType]::ParameterName, 'The frame on show at this time: RFC 3339, HH:MM:SS in UTC, or seconds from the first session''s start')
            [CompletionResult]::new('--grep', '--grep', [CompletionResultType]::ParameterName, 'Only frames, or lines of a transcript, that show this text; case counts only if it has a capital')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines')
            [CompletionResult]::new('--fields', '--fields', [CompletionResultType]::ParameterName, 'List each frame''s fields')
            [CompletionResult]::new('--diff', '--diff', [CompletionResultType]::ParameterName, 'Show only what changed since the frame before')
            [CompletionResult]::new('--transcript', '--transcript', [CompletionResultType]::ParameterName, 'Show ordinary sessions as plain lines, with backspaces applied and no escape codes')
            [CompletionResult]::new('--timestamps', '--timestamps', [CompletionResultType]::ParameterName, 'Put its time before each line of the transcript')
            [CompletionResult]::new('--last', '--last', [CompletionResultType]::ParameterName, 'Only the last frame of each session, or the last that matches')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;forms' {
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Only the rows of this user; may repeat')
            [CompletionResult]::new('--grep', '--grep', [CompletionResultType]::ParameterName, 'Only rows with this text; case counts only if it has a capital')
            [CompletionResult]::new('--since', '--since', [CompletionResultType]::ParameterName, 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session''s start')
            [CompletionResult]::new('--until', '--until', [CompletionResultType]::ParameterName, 'Only up to this time')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV, with a row for each value')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;typed' {
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Only the rows of this user; may repeat')
            [CompletionResult]::new('--grep', '--grep', [CompletionResultType]::ParameterName, 'Only rows with this text; case counts only if it has a capital')
            [CompletionResult]::new('--since', '--since', [CompletionResultType]::ParameterName, 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session''s start')
            [CompletionResult]::new('--until', '--until', [CompletionResultType]::ParameterName, 'Only up to this time')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;logins' {
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Only the rows of this user; may repeat')
            [CompletionResult]::new('--grep', '--grep', [CompletionResultType]::ParameterName, 'Only rows with this text; case counts only if it has a capital')
            [CompletionResult]::new('--since', '--since', [CompletionResultType]::ParameterName, 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session''s start')
            [CompletionResult]::new('--until', '--until', [CompletionResultType]::ParameterName, 'Only up to this time')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines')
            [CompletionResult]::new('--csv', '--csv', [CompletionResultType]::ParameterName, 'Write CSV')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;map' {
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines')
            [CompletionResult]::new('--dot', '--dot', [CompletionResultType]::ParameterName, 'Write a graph for Graphviz')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;check' {
            [CompletionResult]::new('--severity', '--severity', [CompletionResultType]::ParameterName, 'The least severity to report')
            [CompletionResult]::new('--ignore', '--ignore', [CompletionResultType]::ParameterName, 'Leave out this rule; may repeat')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines')
            [CompletionResult]::new('--list-rules', '--list-rules', [CompletionResultType]::ParameterName, 'List the rules, and read nothing')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;view' {
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;export' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'The file to write; `-` is standard output')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'The file to write; `-` is standard output')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'The format, if FILE''s extension does not tell')
            [CompletionResult]::new('--frame', '--frame', [CompletionResultType]::ParameterName, 'Only this frame of each session, or a range such as 3-7')
            [CompletionResult]::new('--at', '--at', [CompletionResultType]::ParameterName, 'The frame on show at this time: RFC 3339, HH:MM:SS in UTC, or seconds from the first session''s start')
            [CompletionResult]::new('--grep', '--grep', [CompletionResultType]::ParameterName, 'Only sessions in which this text was shown or entered; for svg and txt, only frames or lines that show it. Case counts only if it has a capital')
            [CompletionResult]::new('--user', '--user', [CompletionResultType]::ParameterName, 'Only sessions in which this user logged in, or tried to; may repeat')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('--interface', '--interface', [CompletionResultType]::ParameterName, 'Capture from this interface, or from `any`, in place of SRC')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--transcript', '--transcript', [CompletionResultType]::ParameterName, 'For txt: ordinary sessions as plain lines, in place of screens')
            [CompletionResult]::new('--timestamps', '--timestamps', [CompletionResultType]::ParameterName, 'Put its time before each line of the transcript')
            [CompletionResult]::new('--last', '--last', [CompletionResultType]::ParameterName, 'Only the last frame of each session, or the last that matches')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;connect' {
            [CompletionResult]::new('--facilities', '--facilities', [CompletionResultType]::ParameterName, 'Offer only these DET facilities: names such as protection or repeat with commas between them, or none [default: all]')
            [CompletionResult]::new('--terminal-type', '--terminal-type', [CompletionResultType]::ParameterName, 'The terminal type to state [default: that of --terminal]')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long to wait for the connection, and for the server to take what is sent')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--ca', '--ca', [CompletionResultType]::ParameterName, 'Verify it against the certificates in this file instead')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--full-duplex', '--full-duplex', [CompletionResultType]::ParameterName, 'Let an RFC 731 or 732 application echo, and send it each key')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('--tls', '--tls', [CompletionResultType]::ParameterName, 'Speak TLS to the server, and verify its certificate against the system''s roots')
            [CompletionResult]::new('--insecure', '--insecure', [CompletionResultType]::ParameterName, 'Do not verify it, so that anyone on the way can read the session')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;proxy' {
            [CompletionResult]::new('--to', '--to', [CompletionResultType]::ParameterName, 'The server, as HOST:PORT; a bare port is on loopback')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'Only what this side sent')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'Only events of these types')
            [CompletionResult]::new('--name', '--name', [CompletionResultType]::ParameterName, 'Only events with these names, such as FORMAT-DATA, NAWS, GA, WILL or a rule''s id')
            [CompletionResult]::new('--since', '--since', [CompletionResultType]::ParameterName, 'Only from this time on: RFC 3339, HH:MM:SS in UTC, or seconds from the first session''s start')
            [CompletionResult]::new('--until', '--until', [CompletionResultType]::ParameterName, 'Only up to this time')
            [CompletionResult]::new('--listen', '--listen', [CompletionResultType]::ParameterName, 'Where to listen, as ADDRESS:PORT; a bare port is on loopback only')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('--ca', '--ca', [CompletionResultType]::ParameterName, 'Verify it against the certificates in this file instead')
            [CompletionResult]::new('--cert', '--cert', [CompletionResultType]::ParameterName, 'Speak TLS to clients, with this certificate or chain, in PEM')
            [CompletionResult]::new('--key', '--key', [CompletionResultType]::ParameterName, 'The certificate''s private key, in PEM')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write the trace, as JSON Lines')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'Show each event''s bytes as well')
            [CompletionResult]::new('--once', '--once', [CompletionResultType]::ParameterName, 'End after the first connection')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--tls', '--tls', [CompletionResultType]::ParameterName, 'Speak TLS to the server, and verify its certificate against the system''s roots')
            [CompletionResult]::new('--insecure', '--insecure', [CompletionResultType]::ParameterName, 'Do not verify it, so that anyone on the way can read the session')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;replay' {
            [CompletionResult]::new('--to', '--to', [CompletionResultType]::ParameterName, 'The server, as HOST:PORT or a local port')
            [CompletionResult]::new('--ignore', '--ignore', [CompletionResultType]::ParameterName, 'Let text that matches differ')
            [CompletionResult]::new('--learn', '--learn', [CompletionResultType]::ParameterName, 'Add rules for what varies to a file')
            [CompletionResult]::new('--stop-before', '--stop-before', [CompletionResultType]::ParameterName, 'End before the one input that matches: a line, a field''s value, or a key such as PF3')
            [CompletionResult]::new('--until', '--until', [CompletionResultType]::ParameterName, 'End at this time in the recording: RFC 3339, HH:MM:SS in UTC, or seconds from its start')
            [CompletionResult]::new('--ignore-region', '--ignore-region', [CompletionResultType]::ParameterName, 'Let this part of the screen differ; may repeat')
            [CompletionResult]::new('--ignore-file', '--ignore-file', [CompletionResultType]::ParameterName, 'Let what the rules in this file name differ; may repeat. NAME.ignore beside a recording is always read')
            [CompletionResult]::new('--repeat', '--repeat', [CompletionResultType]::ParameterName, 'Play each test this many times, and report the median and 95th percentile of each step')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'Play this many tests at once')
            [CompletionResult]::new('--junit', '--junit', [CompletionResultType]::ParameterName, 'Also write the report as JUnit XML')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long to wait for the server, each time')
            [CompletionResult]::new('--deadline', '--deadline', [CompletionResultType]::ParameterName, 'How long one whole replay may take')
            [CompletionResult]::new('--set', '--set', [CompletionResultType]::ParameterName, 'Enter another value at a label')
            [CompletionResult]::new('--set-env', '--set-env', [CompletionResultType]::ParameterName, 'The same, from the environment')
            [CompletionResult]::new('--set-file', '--set-file', [CompletionResultType]::ParameterName, 'As --set, with the first line of a file')
            [CompletionResult]::new('--expect', '--expect', [CompletionResultType]::ParameterName, 'Require this value after a label')
            [CompletionResult]::new('--data', '--data', [CompletionResultType]::ParameterName, 'Play a test for each row of a CSV table')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('--speed', '--speed', [CompletionResultType]::ParameterName, 'Keep the recorded pauses, at this speed: 1 is as recorded, 2 twice as fast')
            [CompletionResult]::new('--max-idle', '--max-idle', [CompletionResultType]::ParameterName, 'Keep the recorded pauses, but none longer than this')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--ca', '--ca', [CompletionResultType]::ParameterName, 'Verify it against the certificates in this file instead')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'List the steps, and connect to nothing')
            [CompletionResult]::new('--update', '--update', [CompletionResultType]::ParameterName, 'Accept changes: rewrite the recordings')
            [CompletionResult]::new('--each', '--each', [CompletionResultType]::ParameterName, 'Make a test of each session of each file')
            [CompletionResult]::new('--skip-ending', '--skip-ending', [CompletionResultType]::ParameterName, 'Leave out the last input and the close')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--keep-going', '--keep-going', [CompletionResultType]::ParameterName, 'Go on after a difference')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write the report as JSON Lines')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('--tls', '--tls', [CompletionResultType]::ParameterName, 'Speak TLS to the server, and verify its certificate against the system''s roots')
            [CompletionResult]::new('--insecure', '--insecure', [CompletionResultType]::ParameterName, 'With --tls, do not verify the certificate. Without it, play a session that was inside TLS in the clear. Either way, anyone on the way can read the session')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help (see more with ''--help'')')
            break
        }
        'detscope;serve' {
            [CompletionResult]::new('--any', '--any', [CompletionResultType]::ParameterName, 'Accept any value in the field, or at the prompt, with this label; may repeat')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long to wait for the client, each time [default: 60, and no limit with --any-order]')
            [CompletionResult]::new('--listen', '--listen', [CompletionResultType]::ParameterName, 'Where to listen, as ADDRESS:PORT; a bare port is on loopback only')
            [CompletionResult]::new('-w', '-w', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--write', '--write', [CompletionResultType]::ParameterName, 'Record to this pcapng file, secrets included')
            [CompletionResult]::new('--duration', '--duration', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--session', '--session', [CompletionResultType]::ParameterName, 'Only these sessions, counted from 1, such as 3 or 2-5,9; may repeat')
            [CompletionResult]::new('--port', '--port', [CompletionResultType]::ParameterName, 'Also take this TCP port for Telnet; may repeat. A tap then captures only these ports')
            [CompletionResult]::new('--host', '--host', [CompletionResultType]::ParameterName, 'Only what goes to or comes from this address, or a prefix such as 10.0.0.0/8; may repeat')
            [CompletionResult]::new('--keylog', '--keylog', [CompletionResultType]::ParameterName, 'Decrypt TLS with the secrets in this file, which a client or a server has written to SSLKEYLOGFILE')
            [CompletionResult]::new('--threads', '--threads', [CompletionResultType]::ParameterName, 'Keep at most this many threads at work [default: one for each core]')
            [CompletionResult]::new('--dialect', '--dialect', [CompletionResultType]::ParameterName, 'The DET dialect')
            [CompletionResult]::new('--size', '--size', [CompletionResultType]::ParameterName, 'The screen''s size, in place of the negotiated one')
            [CompletionResult]::new('--terminal', '--terminal', [CompletionResultType]::ParameterName, 'How an ordinary session is drawn; `auto` goes by the terminal type, and `ansi-bbs` implies CP437')
            [CompletionResult]::new('--encoding', '--encoding', [CompletionResultType]::ParameterName, 'The text''s encoding, such as latin-1, cp437, cp1252, gbk or koi8-r; 7bit drops a parity bit; for 3270 and 5250, an EBCDIC page such as cp273 or cp1047')
            [CompletionResult]::new('--roles', '--roles', [CompletionResultType]::ParameterName, 'Whose connection it is: `reversed` is for a host that dials out to a terminal, and `auto` goes by the negotiation')
            [CompletionResult]::new('--secret-prompt', '--secret-prompt', [CompletionResultType]::ParameterName, 'What is entered at a prompt or a label that matches is secret; may repeat')
            [CompletionResult]::new('--secret-pattern', '--secret-pattern', [CompletionResultType]::ParameterName, 'Text that matches within a line, or its first group, is secret; may repeat')
            [CompletionResult]::new('--speed', '--speed', [CompletionResultType]::ParameterName, 'Keep the recorded pauses, at this speed: 1 is as recorded, 2 twice as fast')
            [CompletionResult]::new('--max-idle', '--max-idle', [CompletionResultType]::ParameterName, 'Keep the recorded pauses, but none longer than this')
            [CompletionResult]::new('--cert', '--cert', [CompletionResultType]::ParameterName, 'Speak TLS to clients, with this certificate or chain, in PEM')
            [CompletionResult]::new('--key', '--key', [CompletionResultType]::ParameterName, 'The certificate''s private key, in PEM')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--any-order', '--any-order', [CompletionResultType]::ParameterName, 'Answer by the client''s screen and input, from all the sessions, in any order')
            [CompletionResult]::new('--once', '--once', [CompletionResultType]::ParameterName, 'End after the first connection')
            [CompletionResult]::new('--force', '--force', [CompletionResultType]::ParameterName, 'Let the file that is written replace a capture or a trace')
            [CompletionResult]::new('--reveal', '--reveal', [CompletionResultType]::ParameterName, 'Show passwords, keys and the contents of hidden fields, which are masked otherwise')
            [CompletionResult]::new('--redact', '--redact', [CompletionResultType]::ParameterName, 'Mask them, as is the default; of this and --reveal, the later counts')
            [CompletionResult]::new('--keep-going', '--keep-going', [CompletionResultType]::ParameterName, 'Go on after a difference')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write the report as JSON Lines')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;interfaces' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write JSON Lines')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;completions' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;man' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; `auto` honours NO_COLOR')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Leave out remarks and progress on standard error')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'detscope;help' {
            [CompletionResult]::new('sessions', 'sessions', [CompletionResultType]::ParameterValue, 'List the Telnet sessions')
            [CompletionResult]::new('decode', 'decode', [CompletionResultType]::ParameterValue, 'Show the timeline of events with their named fields, or dump it as a JSON trace')
            [CompletionResult]::new('screens', 'screens', [CompletionResultType]::ParameterValue, 'Rebuild the screen over time, frame by frame')
            [CompletionResult]::new('forms', 'forms', [CompletionResultType]::ParameterValue, 'List what was entered on each DET, 3270 or 5250 form, by label')
            [CompletionResult]::new('typed', 'typed', [CompletionResultType]::ParameterValue, 'List each line entered in an ordinary session, with its time and prompt')
            [CompletionResult]::new('logins', 'logins', [CompletionResultType]::ParameterValue, 'List each attempt to log in, with its result and the evidence for that')
            [CompletionResult]::new('map', 'map', [CompletionResultType]::ParameterValue, 'List an application''s distinct screens, and the steps between them')
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Report where each side breaks the protocol; the exit status is 1 if there is an error')
            [CompletionResult]::new('view', 'view', [CompletionResultType]::ParameterValue, 'Browse the sessions screen by screen, with the timeline in step; `?` lists the keys')
            [CompletionResult]::new('export', 'export', [CompletionResultType]::ParameterValue, 'Write a page, picture, recording, text or capture to share')
            [CompletionResult]::new('connect', 'connect', [CompletionResultType]::ParameterValue, 'Be a terminal: fill in DET forms, and use ordinary Telnet around them; Ctrl-] opens a menu')
            [CompletionResult]::new('proxy', 'proxy', [CompletionResultType]::ParameterValue, 'Relay clients to a server, and decode as it goes; needs no privileges')
            [CompletionResult]::new('replay', 'replay', [CompletionResultType]::ParameterValue, 'Play a recorded client against a server, and compare the screens')
            [CompletionResult]::new('serve', 'serve', [CompletionResultType]::ParameterValue, 'Play the server''s side to any client, or stand in for the host')
            [CompletionResult]::new('interfaces', 'interfaces', [CompletionResultType]::ParameterValue, 'List the interfaces that -i can capture from')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print a shell''s completion script')
            [CompletionResult]::new('man', 'man', [CompletionResultType]::ParameterValue, 'Print the manual page')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'detscope;help;sessions' {
            break
        }
        'detscope;help;decode' {
            break
        }
        'detscope;help;screens' {
            break
        }
        'detscope;help;forms' {
            break
        }
        'detscope;help;typed' {
            break
        }
        'detscope;help;logins' {
            break
        }
        'detscope;help;map' {
            break
        }
        'detscope;help;check' {
            break
        }
        'detscope;help;view' {
            break
        }
        'detscope;help;export' {
            break
        }
        'detscope;help;connect' {
            break
        }
        'detscope;help;proxy' {
            break
        }
        'detscope;help;replay' {
            break
        }
        'detscope;help;serve' {
            break
        }
        'detscope;help;interfaces' {
            break
        }
        'detscope;help;completions' {
            break
        }
        'detscope;help;man' {
            break
        }
        'detscope;help;help' {
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
