// Windows gives a process's first thread 1.5 MB of stack, so the command gets a thread of the configured size.
int status = 0;
var command = new Thread(() => status = Fluxoid.Cli.Program.Main(args));
command.Start();
command.Join();
return status;
