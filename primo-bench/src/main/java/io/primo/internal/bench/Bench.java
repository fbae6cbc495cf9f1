package io.primo.internal.bench;

import io.primo.internal.bench.experiment.BankCommand;
import io.primo.internal.bench.experiment.FailoverCommand;
import io.primo.internal.bench.experiment.RestartCommand;
import io.primo.internal.bench.experiment.SuiteCommand;
import io.primo.internal.bench.experiment.TpccCommand;
import io.primo.internal.bench.experiment.YcsbCommand;
import io.primo.internal.bench.plot.PlotCommand;
import io.primo.internal.bench.process.BenchException;
import io.primo.internal.bench.process.Worker;
import io.primo.internal.bench.simulated.SimulateCommand;
import io.primo.internal.bench.suite.SummaryCommand;
import java.io.IOException;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The harness, and also each of its child processes. */
@Command(
        name = "primo-bench",
        description = "Starts a cluster on loopback, measures it, and stops it.",
        mixinStandardHelpOptions = true,
        showDefaultValues = true,
        sortOptions = false,
        sortSynopsis = false,
        abbreviateSynopsis = true,
        usageHelpWidth = 110,
        scope = ScopeType.INHERIT,
        subcommands = {
            YcsbCommand.class,
            BankCommand.class,
            TpccCommand.class,
            SuiteCommand.class,
            SimulateCommand.class,
            SummaryCommand.class,
            PlotCommand.class,
            FailoverCommand.class,
            RestartCommand.class
        })
public final class Bench {
    private Bench() {}

    public static void main(String[] args) throws IOException {
        if (args.length == 1 && args[0].equals(Worker.ARGUMENT)) {
            Worker.serve();
            System.exit(0);
        }
        // The harness's own client would otherwise report each node that it stops.
        LoggingSystem.get(Bench.class.getClassLoader()).setLogLevel(LoggingSystem.ROOT_LOGGER_NAME, LogLevel.ERROR);
        // The simulated nodes log through the JDK, which nothing has bridged here.
        Logger.getLogger("").setLevel(Level.SEVERE);
        System.exit(commandLine().execute(args));
    }

    static CommandLine commandLine() {
        return new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (!(failure instanceof BenchException)) {
                        throw failure;
                    }
                    command.getErr().println(failure.getMessage());
                    return 1;
                });
    }
}
