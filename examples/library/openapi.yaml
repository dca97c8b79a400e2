openapi: 3.1.0
info: { title: Library, version: "1" }
paths:
  /books:
    post:
      operationId: addBook
      responses:
        "201": { $ref: "#/components/responses/Book" }
  /books/{id}:
    delete:
      operationId: removeBook
      parameters: [$ref: "#/components/parameters/id"]
      responses:
        "204": { description: The book is gone. }
        "409": { description: It is on loan. }
  /loans:
    post:
      operationId: lend
      requestBody:
        required: true
        content:
          application/json:
            schema:
              required: [bookId, days]
              properties:
                bookId: { type: integer }
                days: { type: integer, minimum: 7 }
      responses:
        "201": { $ref: "#/components/responses/Loan" }
        "409": { description: The book is on loan. }
  /loans/{id}/return:
    post:
      operationId: giveBack
      parameters: [$ref: "#/components/parameters/id"]
      responses:
        "204": { description: The book is back. Sending this twice does no harm. }
components:
  parameters:
    id: { name: id, in: path, required: true, schema: { type: integer } }
  responses:
    Book:
      description: A book.
      content:
        application/json:
          schema:
            properties:
              id: { type: integer }
    Loan:
      description: A loan.
      content:
        application/json:
          schema:
            properties:
              id: { type: integer }
              bookId: { type: integer }
              due: { type: string, format: date-time }
