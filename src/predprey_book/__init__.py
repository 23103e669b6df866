"""What makes a book of the models in `predprey`: claims, figures, labs, answers, the site and the commands."""
