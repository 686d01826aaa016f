audit.Audit
