package dev.specgate.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.specgate.config.Flags;
import dev.specgate.document.FileNames;
import dev.specgate.document.LoadException;
import dev.specgate.document.Printable;
import dev.specgate.gateway.Threads;
import dev.specgate.gateway.reload.Heap;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. It turns bad input into one clear message and an exit status, never a stack trace. */
public final class Main {
    static final int FINE = 0;
    static final int FINDINGS = 1;
    static final int CANNOT_START = 2;

    private static final int ERRORS_SHOWN = 20;

    private Main() {}

    public static void main(String[] arguments) throws InterruptedException {
        // The tests look for leaked buffers. Sampling for them here would slow every buffer's calls.
        System.getProperties().putIfAbsent("io.netty.leakDetection.level", "disabled");
        // Netty would set up the flight recorder at every start, for events about its own buffers.
        System.getProperties().putIfAbsent("io.netty.jfr.enabled", "false");
        // A new small object costs less than one from Netty's pool, which takes atomic operations and has gone cold.
        System.getProperties().putIfAbsent("io.netty.recycler.maxCapacityPerThread", "0");
        AtomicInteger status = new AtomicInteger(FINDINGS);
        Thread thread = Threads.named("main")
                .newThread(() -> status.set(run(writer(System.out), writer(System.err), arguments)));
        thread.start();
        thread.join();
        System.exit(status.get());
    }

    static int run(PrintWriter out, PrintWriter err, String... arguments) {
        try {
            return PlainStart.read(arguments)
                    .map(plain -> start(plain, out, err))
                    .orElseGet(() -> parseAndRun(out, err, arguments));
        } catch (OutOfMemoryError e) {
            err.println("specgate: " + Heap.shortage());
            return CANNOT_START;
        }
    }

    private static int start(PlainStart plain, PrintWriter out, PrintWriter err) {
        Flags flags = Flags.of(plain.given(), System.getenv());
        try {
            return plain.demo() ? DemoCommand.serve(flags, out) : ServeCommand.serve(flags, serving -> {});
        } catch (IOException | InterruptedException | RuntimeException e) {
            return failed(e, err);
        }
    }

    static CommandLine commandLine() {
        return new CommandLine(new ServeCommand())
                .registerConverter(Path.class, Main::path)
                // Paths under node_modules start with @.
                .setExpandAtFiles(false)
                // Such as --audience test.
                .setAllowSubcommandsAsOptionParameters(true);
    }

    private static int parseAndRun(PrintWriter out, PrintWriter err, String... arguments) {
        return commandLine()
                .setOut(out)
                .setErr(err)
                .setExecutionStrategy(Main::execute)
                .setParameterExceptionHandler((fault, unused) -> badFlags(fault))
                .setExecutionExceptionHandler((fault, command, unused) -> failed(fault, err))
                .execute(arguments);
    }

    private static Path path(String name) {
        try {
            return FileNames.resolve(Path.of(""), name);
        } catch (LoadException e) {
            throw new CommandLine.TypeConversionException(e.findings().get(0).text());
        }
    }

    /** A flag before a command would be parsed as the serving command's, and then go unused. */
    private static int execute(CommandLine.ParseResult parsed) {
        if (parsed.hasSubcommand() && !parsed.matchedOptions().isEmpty() && !parsed.isUsageHelpRequested()) {
            throw new ParameterException(
                    parsed.subcommand().commandSpec().commandLine(),
                    "Put " + parsed.matchedOptions().get(0).longestName() + " after the command");
        }
        return new CommandLine.RunLast().execute(parsed);
    }

    private static int badFlags(ParameterException fault) {
        CommandLine command = fault.getCommandLine();
        String nearest = fault instanceof UnmatchedArgumentException unknown
                        && !unknown.getSuggestions().isEmpty()
                ? " Did you mean " + String.join(" or ", unknown.getSuggestions()) + "?"
                : "";
        command.getErr()
                .println(Printable.line("specgate: " + fault.getMessage() + "." + nearest + " See '"
                        + command.getCommandSpec().qualifiedName() + " --help'."));
        return CANNOT_START;
    }

    private static int failed(Exception fault, PrintWriter err) {
        if (!(fault instanceof LoadException load)) {
            fault.printStackTrace(err);
            return FINDINGS;
        }
        load.findings().stream().limit(ERRORS_SHOWN).forEach(err::println);
        if (load.findings().size() > ERRORS_SHOWN) {
            err.println((load.findings().size() - ERRORS_SHOWN) + " more errors; 'specgate check' lists them all");
        }
        return CANNOT_START;
    }

    private static PrintWriter writer(PrintStream stream) {
        return new PrintWriter(new OutputStreamWriter(stream, UTF_8), true);
    }
}
