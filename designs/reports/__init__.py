"""PDF, XLSX, CSV and EPANET files of a design or a survey."""
