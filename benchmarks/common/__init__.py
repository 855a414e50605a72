"""Code that the regression check, the dashboard and the mutation tests share."""
