"""From a draft to an approval: submission, comments and signatures."""
