# BayesLogit as a peer for Polya-Gamma variates. The protocol is described in child.go, and the parameters are in the
# file that columns.go leaves in the folder that is the first argument.
library(BayesLogit)

rows <- 4096
calls <- 16
values <- readBin(file.path(commandArgs(TRUE)[1], "polyagamma.f64"), "double", 2 * rows * calls)
tilts <- split(tail(values, rows * calls), rep(seq_len(calls), each = rows))
ones <- rep(1, rows)
set.seed(1)

input <- file("stdin", "r")
output <- pipe("cat", "wb") # R's own standard output takes no binary data
reply <- function(text, data = numeric()) {
  writeBin(charToRaw(paste0(text, "\n")), output)
  writeBin(data, output)
  flush(output)
}

# A task's number says which function it calls.
methods <- list(rpg, rpg.devroye)
step <- function(task, call) methods[[task]](rows, ones, tilts[[call %% calls + 1]])

reply(paste("ok", packageVersion("BayesLogit")))
while (length(line <- readLines(input, 1)) > 0) {
  words <- strsplit(line, " ")[[1]]
  if (words[1] == "open") {
    reply(paste("ok", if (words[4] == "devroye=1") 2 else 1))
  } else if (words[1] == "time") {
    task <- as.integer(words[2])
    steps <- as.integer(words[3])
    start <- Sys.time()
    for (call in seq_len(steps)) step(task, call)
    reply(sprintf("ok %.0f %.0f 0", 1e9 * as.double(Sys.time() - start, units = "secs"), steps * rows))
  } else if (words[1] == "draw") {
    n <- as.integer(words[3])
    reply("ok", head(unlist(lapply(seq_len(ceiling(n / rows)), step, task = as.integer(words[2]))), n))
  } else {
    reply("ok")
  }
}
close(output)
